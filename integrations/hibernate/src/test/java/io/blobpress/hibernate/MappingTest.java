package io.blobpress.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.hibernate.Shop.Delivery;
import io.blobpress.hibernate.Shop.Details;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.TestDatabase;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.Convert;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.DynamicUpdate;
import org.hibernate.annotations.NaturalId;
import org.hibernate.annotations.OptimisticLockType;
import org.hibernate.annotations.OptimisticLocking;
import org.hibernate.envers.AuditReader;
import org.hibernate.envers.AuditReaderFactory;
import org.hibernate.envers.Audited;

class MappingTest {
  @MappedSuperclass
  static class Row {
    @Id long id;
  }

  @MappedSuperclass
  static class Event<T> extends Row {
    @Compressed List<T> payload;
  }

  @Embeddable
  record Label(@Compressed Details content, String colour) {}

  @Entity(name = "Sale")
  @Table(name = "\"Sales\"")
  static class Sale extends Event<Details> {
    Label label;

    @ElementCollection
    @CollectionTable(name = "deliveries")
    List<Delivery> deliveries = new ArrayList<>();
  }

  @Entity(name = "counts")
  static class Count extends Event<Long> {}

  @Entity(name = "notes")
  static class Note {
    private long key;
    private String body;

    @Id
    long getId() {
      return key;
    }

    void setId(long id) {
      key = id;
    }

    @Compressed
    String getText() {
      return body;
    }

    void setText(String text) {
      body = text;
    }
  }

  @DatabaseTest(Engine.H2)
  void genericsEmbeddablesAndGetters_haveTheirTypeAndTheirTablesProfile(TestDatabase db) {
    Sale sale = new Sale();
    sale.payload = List.of(Details.of("Ada"));
    sale.label = new Label(Details.of("Bob"), "red");
    sale.deliveries.add(new Delivery());
    sale.deliveries.get(0).parcel = Details.of("Cy");
    Count count = new Count();
    count.payload = List.of(1L);
    Note note = new Note();
    note.setText("text");
    try (Blobpress press = CompressedTest.strict();
        SessionFactory sessions =
            Shop.sessions(
                db.dataSource(),
                Map.of(BlobpressSettings.INSTANCE, press),
                Sale.class,
                Count.class,
                Note.class)) {
      sessions.inTransaction(session -> List.of(sale, count, note).forEach(session::persist));
      sessions.inTransaction(
          session -> {
            session.find(Sale.class, 0L).deliveries.get(0).parcel.items().add("box");
            session.find(Sale.class, 0L).label.content().items().add("ink");
          });

      sessions.inTransaction(
          session -> {
            Sale found = session.find(Sale.class, 0L);
            assertThat(found.payload).isEqualTo(sale.payload);
            assertThat(found.label.content().items()).containsExactly("ink");
            assertThat(found.deliveries.get(0).parcel.items()).containsExactly("box");
            assertThat(session.find(Count.class, 0L).payload).containsExactly(1L);
            assertThat(session.find(Note.class, 0L).getText()).isEqualTo("text");
            assertThat(session.isDirty()).isFalse();
            assertThat(session.createQuery("select payload from counts", Object.class).list())
                .containsExactly(List.of(1L));
          });
      assertThat(press.stats())
          .containsOnlyKeys("default", "Sales", "deliveries", "counts", "notes");
    }
  }

  @Entity(name = "contracts")
  @Audited
  static class Contract {
    @Id long id;
    @Compressed Details terms;
    @Compressed String text;
  }

  @DatabaseTest(Engine.H2)
  void envers_keepsEachRevision(TestDatabase db) {
    Contract contract = new Contract();
    contract.terms = Details.of("Ada");
    contract.text = "text";
    try (SessionFactory sessions = Shop.sessions(db.dataSource(), Map.of(), Contract.class)) {
      sessions.inTransaction(session -> session.persist(contract));
      sessions.inTransaction(session -> session.find(Contract.class, 0L).terms.items().add("tea"));

      sessions.inTransaction(
          session -> {
            AuditReader history = AuditReaderFactory.get(session);
            assertThat(history.find(Contract.class, 0L, 1))
                .usingRecursiveComparison()
                .isEqualTo(contract);
            assertThat(history.find(Contract.class, 0L, 2).terms.items()).containsExactly("tea");
          });
    }
  }

  @Entity
  static class AsId {
    @Id @Compressed String text;
  }

  @Entity
  static class AsNaturalId extends Row {
    @NaturalId @Compressed String text;
  }

  @Entity
  @DynamicUpdate
  @OptimisticLocking(type = OptimisticLockType.ALL)
  static class Versionless extends Row {
    @Compressed String text;
  }

  @Entity
  static class InSet extends Row {
    @ElementCollection Set<Delivery> deliveries;
  }

  @Entity
  static class OnEmbeddable extends Row {
    @Compressed Delivery delivery;
  }

  @Entity
  static class OnIgnoredGetter extends Row {
    String text;

    @Compressed
    String getText() {
      return text;
    }
  }

  public static class Stripping implements AttributeConverter<String, String> {
    @Override
    public String convertToDatabaseColumn(String text) {
      return text.strip();
    }

    @Override
    public String convertToEntityAttribute(String text) {
      return text;
    }
  }

  @Entity
  static class Converted extends Row {
    @Compressed
    @Convert(converter = Stripping.class)
    String text;
  }

  @Entity
  static class BadProfile extends Row {
    @Compressed(" ")
    String text;
  }

  @DatabaseTest(Engine.H2)
  void mappingThatCannotWork_stopsTheStartWithTheWayOut(TestDatabase db) {
    Map.of(
            AsId.class, "use a hash",
            AsNaturalId.class, "use a hash",
            Versionless.class, "give it a @Version",
            InSet.class, "use a list",
            OnEmbeddable.class, "on its parts",
            OnIgnoredGetter.class, "on the field",
            Converted.class, "remove one",
            BadProfile.class, "profile name")
        .forEach(
            (entity, advice) ->
                assertThatThrownBy(() -> Shop.sessions(db.dataSource(), Map.of(), entity))
                    .hasMessageContainingAll(entity.getName(), "cannot be @Compressed", advice));
    assertThatThrownBy(
            () ->
                Shop.sessions(db.dataSource(), Map.of(BlobpressSettings.INSTANCE, "x"), Note.class))
        .hasMessageContaining(BlobpressSettings.INSTANCE);
  }
}
