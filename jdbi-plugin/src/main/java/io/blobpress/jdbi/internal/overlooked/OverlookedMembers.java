package io.blobpress.jdbi.internal.overlooked;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.config.ConfigRegistry;
import org.jdbi.v3.core.generic.GenericTypes;
import org.jdbi.v3.core.mapper.ColumnMapper;
import org.jdbi.v3.core.mapper.ColumnMappers;
import org.jdbi.v3.core.mapper.QualifiedColumnMapperFactory;
import org.jdbi.v3.core.qualifier.QualifiedType;
import org.jdbi.v3.core.statement.StatementContext;
import org.jdbi.v3.core.statement.StatementCustomizer;
import org.jspecify.annotations.Nullable;

/**
 * Maps the members of beans and Kotlin classes whose {@code @Compressed} Jdbi overlooks. Their row
 * mappers ask for a bare type, so the member is found by its type, its column and the call stack.
 */
public final class OverlookedMembers implements QualifiedColumnMapperFactory, StatementCustomizer {
  private static final String BEAN_MAPPER = "org.jdbi.v3.core.mapper.reflect.internal.PojoMapper";
  private static final String KOTLIN_MAPPER = "org.jdbi.v3.core.kotlin.KotlinMapper";

  /** Jdbi may keep these types' mappers from before it met a class, so they are always wrapped. */
  private static final List<Type> COMMON = List.of(String.class, byte[].class);

  /** Tells this factory's mappers from others. */
  private interface Own extends ColumnMapper<@Nullable Object> {}

  /** Deep enough to see past Jdbi's wrappers of a column mapper. */
  private static final int FRAMES = 10;

  private final RowClasses classes;
  private final InferredValues values;
  private final boolean strictKotlin;
  private final ThreadLocal<Boolean> askingOthers = ThreadLocal.withInitial(() -> false);

  private OverlookedMembers(RowClasses classes, InferredValues values, boolean strictKotlin) {
    this.strictKotlin = strictKotlin;
    this.classes = classes;
    this.values = values;
  }

  /**
   * Makes a Jdbi find every overlooked {@code marker}.
   *
   * @throws ReflectiveOperationException if this Jdbi lacks a private field that is needed
   */
  public static void install(
      Jdbi jdbi,
      Blobpress press,
      Class<? extends Annotation> marker,
      Consumer<String> warnOnce,
      boolean strictKotlin)
      throws ReflectiveOperationException {
    JdbiInternals internals = new JdbiInternals(jdbi.getConfig());
    RowClasses classes = new RowClasses(internals, marker, warnOnce);
    InferringQualifiers qualifiers = new InferringQualifiers(classes, marker);
    qualifiers.setRegistry(jdbi.getConfig());
    internals.replace(qualifiers);
    InferredValues values = new InferredValues(press, warnOnce);
    OverlookedMembers members = new OverlookedMembers(classes, values, strictKotlin);
    jdbi.registerArgument(values).registerColumnMapper(values);
    jdbi.registerColumnMapper(members).addCustomizer(members);
  }

  /** Jdbi asks the latest mapper first, so this gets ahead of any later one for text or bytes. */
  @Override
  public void beforeBinding(PreparedStatement statement, StatementContext context) {
    classes.begin(context);
    ColumnMappers mappers = context.getConfig(ColumnMappers.class);
    if (!COMMON.stream().allMatch(type -> mappers.findFor(type).orElse(null) instanceof Own)) {
      mappers.register(this);
    }
  }

  @Override
  public Optional<ColumnMapper<?>> build(QualifiedType<?> type, ConfigRegistry config) {
    if (!type.getQualifiers().isEmpty() || askingOthers.get()) {
      return Optional.empty();
    }
    Class<?> raw = GenericTypes.getErasedType(type.getType());
    if (!COMMON.contains(raw) && !(isOverlooked(raw, config) && caller(FRAMES * 2).isPresent())) {
      return Optional.empty();
    }
    askingOthers.set(true);
    try {
      Optional<ColumnMapper<?>> plain = InferredValues.plainMapper(type, config);
      return Optional.of(
          (Own) (row, column, context) -> map(type, raw, plain, row, column, context));
    } finally {
      askingOthers.remove();
    }
  }

  private @Nullable Object map(
      QualifiedType<?> type,
      Class<?> raw,
      Optional<ColumnMapper<?>> plain,
      ResultSet row,
      int column,
      StatementContext context)
      throws SQLException {
    ConfigRegistry config = context.getConfig();
    String overlooking = isOverlooked(raw, config) ? caller(FRAMES).orElse(null) : null;
    if (overlooking != null) {
      String label = label(row, column);
      RowClasses.Properties known = mappedBy(overlooking, context);
      List<Property> marked = named(known.overlooked(), raw, label);
      if (!marked.isEmpty()) {
        List<Property> rivals = named(known.all(), raw, label);
        if (plain.isEmpty() || rivals.stream().allMatch(Property::isMarked)) {
          Inferred member = marked.get(0).qualifier(false);
          return values.mapper(type, member, plain, config).map(row, column, context);
        }
        refuseEnvelope(overlooking, marked, rivals, row, column);
      }
    }
    Object value =
        plain.isPresent() ? plain.get().map(row, column, context) : row.getObject(column);
    String mapper = InferredValues.startsLikeAnEnvelope(value) ? caller(FRAMES).orElse(null) : null;
    if (mapper != null) {
      List<Property> all = mappedBy(mapper, context).all();
      if (all.isEmpty() && mapper.startsWith(KOTLIN_MAPPER) && values.isEnvelope(row, column)) {
        reportUnknownClass(row, column, raw);
      }
      String label = label(row, column);
      List<Property> receivers =
          Stream.of(raw, Optional.class).flatMap(each -> named(all, each, label).stream()).toList();
      refuseEnvelope(mapper, List.of(), receivers, row, column);
    }
    return value;
  }

  private RowClasses.Properties mappedBy(String mapper, StatementContext context) {
    return mapper.startsWith(KOTLIN_MAPPER)
        ? classes.kotlin(context.getConfig())
        : classes.beans(context);
  }

  /** Refuses if the column may be for a marked member: one of its name, or one behind another. */
  private void refuseEnvelope(
      String mapper, List<Property> marked, List<Property> receivers, ResultSet row, int column)
      throws SQLException {
    List<Property> members = new ArrayList<>(marked);
    for (Property receiver : receivers) {
      members.addAll(
          mapper.startsWith(KOTLIN_MAPPER)
              ? classes.behindKotlin(receiver)
              : classes.behindSetter(receiver));
    }
    if (!members.isEmpty()) {
      values.refuseEnvelope(new Unmatched(members), row, column);
    }
  }

  private static String label(ResultSet row, int column) throws SQLException {
    return Property.plain(row.getMetaData().getColumnLabel(column));
  }

  /** Only a {@code ByteArray}, or Base64 in a {@code String}, can be meant to hold an envelope. */
  private void reportUnknownClass(ResultSet row, int column, Class<?> raw) throws SQLException {
    String message =
        ("the Kotlin member for column %s is given a compressed value as it is stored; to decode"
                + " it, put @Compressed on its constructor parameter, or use mapTo instead of"
                + " map(KotlinMapper(...))")
            .formatted(row.getMetaData().getColumnLabel(column));
    if (strictKotlin || (raw == String.class && InferredValues.isBinary(row.getObject(column)))) {
      throw new BlobpressException(message, null);
    }
    values.warnOnce().accept(message + "; strictKotlin() on the plugin refuses such values");
  }

  private boolean isOverlooked(Class<?> raw, ConfigRegistry config) {
    return has(classes.beans(), raw) || has(classes.kotlin(config), raw);
  }

  private static boolean has(RowClasses.Properties known, Class<?> raw) {
    for (Property property : known.overlooked()) {
      if (property.type() == raw) {
        return true;
      }
    }
    return false;
  }

  /** A label may start with a mapper's prefix. */
  private static List<Property> named(List<Property> properties, Class<?> raw, String label) {
    return properties.stream().filter(p -> p.type() == raw && label.endsWith(p.column())).toList();
  }

  private static Optional<String> caller(int depth) {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .limit(depth)
                    .map(StackWalker.StackFrame::getClassName)
                    .filter(name -> name.startsWith(BEAN_MAPPER) || name.startsWith(KOTLIN_MAPPER))
                    .findFirst());
  }
}
