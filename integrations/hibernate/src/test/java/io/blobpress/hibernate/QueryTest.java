package io.blobpress.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.TestDatabase;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.criteria.CriteriaBuilder;
import jakarta.persistence.criteria.CriteriaUpdate;
import jakarta.persistence.criteria.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.hibernate.Session;
import org.hibernate.SessionFactory;

/** Queries in which the database would work on stored bytes as if they were the value. */
class QueryTest {
  private static final String TEXT = "a note of some length, ".repeat(9);

  @Embeddable
  static class Margin {
    @Compressed String remark = TEXT;
  }

  @MappedSuperclass
  abstract static class Paper<T> {
    @Id long id = 1;
    String title = "title";
    @Compressed String note = TEXT;
    @Compressed String draft;
    @Compressed T extra;
    Margin margin = new Margin();
  }

  @Entity(name = "Memo")
  static class Memo extends Paper<String> {}

  @Entity(name = "Letter")
  @Inheritance(strategy = InheritanceType.JOINED)
  static class Letter extends Paper<String> {}

  /** Hibernate changes an entity of two tables in another way. */
  @Entity(name = "Reply")
  static class Reply extends Letter {}

  private static void onEachEntity(
      TestDatabase db, BiConsumer<Session, Class<? extends Paper<String>>> test) {
    try (SessionFactory sessions =
        Shop.sessions(db.dataSource(), Map.of(), Memo.class, Letter.class, Reply.class)) {
      for (Paper<String> paper : List.of(new Memo(), new Reply())) {
        sessions.inTransaction(session -> session.persist(paper));
        sessions.inTransaction(
            session -> test.accept(session, paper instanceof Memo ? Memo.class : Reply.class));
      }
    }
  }

  private static int run(Session session, String hql, Class<?> entity) {
    var query = session.createMutationQuery(hql.replace("$E", entity.getSimpleName()));
    return (hql.contains(":text") ? query.setParameter("text", TEXT + "!") : query).executeUpdate();
  }

  private static <T> int updateNote(Session session, Class<T> entity, boolean byAppending) {
    CriteriaBuilder builder = session.getCriteriaBuilder();
    CriteriaUpdate<T> update = builder.createCriteriaUpdate(entity);
    Path<String> note = update.from(entity).get("note");
    return session
        .createMutationQuery(
            byAppending ? update.set(note, builder.concat(note, "!")) : update.set(note, "new"))
        .executeUpdate();
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB})
  void writesThatBypassCompression_areRefused(TestDatabase db) {
    onEachEntity(
        db,
        (session, entity) -> {
          for (String hql :
              List.of(
                  "update $E set note = 'literal'",
                  "update $E set note = title",
                  "update $E set title = note",
                  "update $E set title = coalesce(note, title)",
                  "update $E set note = concat(note, :text)",
                  "update $E p set p.margin.remark = 'literal'",
                  "insert into $E (id, note) values (2, 'literal')",
                  "insert into $E (id, note) values (2, :text)",
                  "insert into $E (id, note) select id + 1, title from $E",
                  "insert into $E (id, note) select id + 1, :text from $E",
                  "insert into $E (id, title) select id + 1, note from $E",
                  "insert into $E (id, note) select 2, title from $E union all select 3, title from $E",
                  "insert into $E (id) values (1) on conflict (id) do update set note = 'literal'")) {
            assertThatThrownBy(() -> run(session, hql, entity), hql)
                .hasMessageContainingAll("is @Compressed", "parameter");
          }
          assertThatThrownBy(() -> updateNote(session, entity, true))
              .hasMessageContaining("note is @Compressed");
          assertThat(session.find(entity, 1L).note).isEqualTo(TEXT);
        });
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB})
  void parametersNullAndCopies_areWritten(TestDatabase db) {
    onEachEntity(
        db,
        (session, entity) -> {
          for (String hql :
              List.of(
                  "update $E set draft = note, extra = :text where note is not null",
                  "update $E p set p.margin.remark = null",
                  "update $E set title = case when note is null then 'empty' else 'full' end")) {
            assertThat(run(session, hql, entity)).as(hql).isOne();
          }
          assertThat(session.find(entity, 1L))
              .extracting("draft", "extra", "margin", "title")
              .containsExactly(TEXT, TEXT + "!", null, "full");
          updateNote(session, entity, false);
          session.clear();
          assertThat(session.find(entity, 1L).note).isEqualTo("new");
        });
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB})
  void insertedCopyAndParameterOnConflict_areWritten(TestDatabase db) {
    try (SessionFactory sessions = Shop.sessions(db.dataSource(), Map.of(), Memo.class)) {
      sessions.inTransaction(session -> session.persist(new Memo()));
      String upsert = "insert into $E (id) values (1) on conflict (id) do update set note = :text";
      sessions.inTransaction(session -> run(session, upsert, Memo.class));
      String copy = "insert into $E (id, note) select 2, note from $E";
      sessions.inTransaction(session -> run(session, copy, Memo.class));
      sessions.inSession(
          session -> assertThat(session.find(Memo.class, 2L).note).isEqualTo(TEXT + "!"));
    }
  }

  @DatabaseTest(Engine.H2)
  void comparisons_areRefused(TestDatabase db) {
    onEachEntity(
        db,
        (session, entity) -> {
          for (String condition :
              List.of(
                  "note = :text",
                  ":text <> note",
                  "extra = :text",
                  "note in (:text, :text)",
                  "note in (select draft from $E)",
                  "note between :text and :text",
                  "id in (select id from $E where note = draft)")) {
            String from = " from $E where ".concat(condition).replace("$E", entity.getName());
            assertThatThrownBy(() -> run(session, "delete" + from, entity), condition)
                .hasMessageContainingAll("is @Compressed", "hash");
            var query = session.createQuery(from, entity);
            query.getParameters().forEach(each -> query.setParameter(each.getName(), TEXT));
            assertThatThrownBy(query::list, condition).hasMessageContaining("is @Compressed");
          }
        });
  }
}
