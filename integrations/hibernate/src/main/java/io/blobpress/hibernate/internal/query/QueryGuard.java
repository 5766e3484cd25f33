package io.blobpress.hibernate.internal.query;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import org.hibernate.SessionFactory;
import org.hibernate.SessionFactoryObserver;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.query.sqm.mutation.spi.SqmMultiTableInsertStrategy;
import org.hibernate.query.sqm.mutation.spi.SqmMultiTableMutationStrategy;
import org.hibernate.query.sqm.sql.SqmTranslatorFactory;
import org.hibernate.query.sqm.tree.SqmStatement;

/**
 * Puts a {@link QueryCheck} before each part of Hibernate that turns a statement into SQL.
 * Hibernate has no listener for that, and its settings can replace those parts but not wrap them,
 * so this wraps them in the fields that hold them.
 */
public final class QueryGuard implements SessionFactoryObserver {
  private static final long serialVersionUID = 1;
  private static final System.Logger LOG = System.getLogger("io.blobpress");

  @Override
  public void sessionFactoryCreated(SessionFactory created) {
    SessionFactoryImplementor factory = (SessionFactoryImplementor) created;
    try {
      wrap(factory.getQueryEngine(), SqmTranslatorFactory.class);
      factory
          .getMappingMetamodel()
          .forEachEntityDescriptor(
              entity -> {
                wrap(entity, SqmMultiTableMutationStrategy.class);
                wrap(entity, SqmMultiTableInsertStrategy.class);
              });
    } catch (RuntimeException | LinkageError e) {
      LOG.log(
          System.Logger.Level.WARNING,
          "queries cannot be checked on this version of Hibernate; in a bulk update, set a"
              + " @Compressed attribute only to a bare parameter, and never compare one",
          e);
    }
  }

  private static void wrap(Object holder, Class<?> part) {
    Field field = fieldOf(holder.getClass(), part);
    try {
      field.setAccessible(true);
      Object original = field.get(holder);
      if (original != null) {
        Class<?>[] types = {part};
        field.set(holder, Proxy.newProxyInstance(part.getClassLoader(), types, checking(original)));
      }
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Field fieldOf(Class<?> holder, Class<?> part) {
    for (Class<?> type = holder; type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getType() == part) {
          return field;
        }
      }
    }
    throw new IllegalStateException(holder.getName() + " has no field of " + part.getName());
  }

  private static InvocationHandler checking(Object original) {
    return (proxy, method, arguments) -> {
      if (arguments != null && arguments[0] instanceof SqmStatement<?> statement) {
        statement.accept(new QueryCheck());
      }
      try {
        return method.invoke(original, arguments);
      } catch (InvocationTargetException e) {
        throw e.getCause();
      }
    };
  }
}
