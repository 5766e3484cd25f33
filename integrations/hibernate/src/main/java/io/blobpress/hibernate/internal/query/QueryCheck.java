package io.blobpress.hibernate.internal.query;

import io.blobpress.hibernate.Compressed;
import jakarta.persistence.criteria.Path;
import jakarta.persistence.metamodel.Attribute;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import org.hibernate.query.IllegalQueryOperationException;
import org.hibernate.query.sqm.spi.BaseSemanticQueryWalker;
import org.hibernate.query.sqm.tree.SqmTypedNode;
import org.hibernate.query.sqm.tree.domain.SqmBasicValuedSimplePath;
import org.hibernate.query.sqm.tree.domain.SqmPath;
import org.hibernate.query.sqm.tree.expression.SqmLiteralNull;
import org.hibernate.query.sqm.tree.expression.SqmParameter;
import org.hibernate.query.sqm.tree.insert.SqmInsertSelectStatement;
import org.hibernate.query.sqm.tree.insert.SqmInsertValuesStatement;
import org.hibernate.query.sqm.tree.insert.SqmValues;
import org.hibernate.query.sqm.tree.predicate.SqmBetweenPredicate;
import org.hibernate.query.sqm.tree.predicate.SqmComparisonPredicate;
import org.hibernate.query.sqm.tree.predicate.SqmInListPredicate;
import org.hibernate.query.sqm.tree.predicate.SqmInSubQueryPredicate;
import org.hibernate.query.sqm.tree.predicate.SqmNullnessPredicate;
import org.hibernate.query.sqm.tree.select.SqmQueryGroup;
import org.hibernate.query.sqm.tree.select.SqmQueryPart;
import org.hibernate.query.sqm.tree.select.SqmQuerySpec;
import org.hibernate.query.sqm.tree.select.SqmSelection;
import org.hibernate.query.sqm.tree.update.SqmAssignment;
import org.jspecify.annotations.Nullable;

/** Walks one HQL or criteria statement, and throws where it misuses a compressed attribute. */
final class QueryCheck extends BaseSemanticQueryWalker {
  @Override
  public Object visitAssignment(SqmAssignment<?> assignment) {
    checkWrite(assignment.getTargetPath(), assignment.getValue(), true);
    return super.visitAssignment(assignment);
  }

  @Override
  public Object visitInsertValuesStatement(SqmInsertValuesStatement<?> insert) {
    for (SqmValues row : insert.getValuesList()) {
      checkRow(insert.getInsertionTargetPaths(), row.getExpressions());
    }
    return super.visitInsertValuesStatement(insert);
  }

  @Override
  public Object visitInsertSelectStatement(SqmInsertSelectStatement<?> insert) {
    checkSelected(insert.getInsertionTargetPaths(), insert.getSelectQueryPart());
    return super.visitInsertSelectStatement(insert);
  }

  private static void checkSelected(List<SqmPath<?>> targets, SqmQueryPart<?> part) {
    if (part instanceof SqmQueryGroup<?> union) {
      union.getQueryParts().forEach(each -> checkSelected(targets, each));
    } else {
      List<SqmSelection<?>> row = ((SqmQuerySpec<?>) part).getSelectClause().getSelections();
      checkRow(targets, row.stream().map(SqmSelection::getSelectableNode).toList());
    }
  }

  /** Hibernate binds a parameter of an inserted row by its Java type, and so uncompressed. */
  private static void checkRow(List<SqmPath<?>> targets, List<? extends SqmTypedNode<?>> row) {
    for (int i = 0; i < Math.min(targets.size(), row.size()); i++) {
      checkWrite(targets.get(i), row.get(i), false);
    }
  }

  private static void checkWrite(
      SqmPath<?> target, SqmTypedNode<?> value, boolean compressesParameters) {
    String name = compressedName(target);
    if (name == null) {
      value.accept(new NoCompressedSource());
    } else if (!(value instanceof SqmLiteralNull
        || (value instanceof SqmParameter && compressesParameters)
        || compressedName(value) != null)) {
      throw new IllegalQueryOperationException(
          name
              + " is @Compressed, and the database cannot compress what this query gives it; set"
              + " it to a bare parameter (in an update only), to null or to another compressed"
              + " attribute, or change the entity in Java");
    }
  }

  private static final class NoCompressedSource extends BaseSemanticQueryWalker {
    @Override
    public Object visitBasicValuedPath(SqmBasicValuedSimplePath<?> path) {
      String name = compressedName(path);
      if (name != null) {
        throw new IllegalQueryOperationException(
            name
                + " is @Compressed, and this query would copy its stored bytes into an attribute"
                + " that is not; read it in Java, and pass it as a parameter");
      }
      return path;
    }

    @Override
    public Object visitIsNullPredicate(SqmNullnessPredicate predicate) {
      return predicate;
    }
  }

  @Override
  public Object visitComparisonPredicate(SqmComparisonPredicate predicate) {
    checkComparable(predicate.getLeftHandExpression(), predicate.getRightHandExpression());
    checkComparable(predicate.getRightHandExpression(), predicate.getLeftHandExpression());
    return super.visitComparisonPredicate(predicate);
  }

  @Override
  public Object visitInListPredicate(SqmInListPredicate<?> predicate) {
    checkComparable(predicate.getTestExpression(), null);
    return super.visitInListPredicate(predicate);
  }

  @Override
  public Object visitInSubQueryPredicate(SqmInSubQueryPredicate<?> predicate) {
    checkComparable(predicate.getTestExpression(), null);
    return super.visitInSubQueryPredicate(predicate);
  }

  @Override
  public Object visitBetweenPredicate(SqmBetweenPredicate predicate) {
    checkComparable(predicate.getExpression(), null);
    return super.visitBetweenPredicate(predicate);
  }

  private static void checkComparable(Object operand, @Nullable Object other) {
    String name = compressedName(operand);
    if (name != null && !(other instanceof SqmLiteralNull)) {
      throw new IllegalQueryOperationException(
          name
              + " is @Compressed and cannot be compared, since equal values need not have equal"
              + " stored bytes; compare a hash of it, in an attribute of its own");
    }
  }

  /** Goes by the member, because an attribute with a type variable has no type of its own here. */
  private static @Nullable String compressedName(Object node) {
    return node instanceof Path<?> path
            && path.getModel() instanceof Attribute<?, ?> attribute
            && attribute.getJavaMember() instanceof AnnotatedElement member
            && member.isAnnotationPresent(Compressed.class)
        ? attribute.getJavaMember().getDeclaringClass().getSimpleName() + "." + attribute.getName()
        : null;
  }
}
