package io.blobpress.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.format.Format;
import io.blobpress.hibernate.BlobpressSettings;
import io.blobpress.hibernate.Compressed;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;

/** The set-up that docs/hibernate.md shows. */
class HibernateTest {
  @Entity(name = "notes")
  static class Note {
    @Id long id;
    @Compressed String text = "Leave it with a neighbour";
  }

  @DatabaseTest(Engine.H2)
  void ownInstance_givesTheProfiles(TestDatabase db) {
    db.execute("CREATE TABLE notes (id BIGINT PRIMARY KEY, text $BINARY)");
    try (Blobpress press =
        Blobpress.builder().profile("notes", p -> p.write(Format.GZIP)).build()) {
      Configuration hibernate = new Configuration().addAnnotatedClass(Note.class);
      hibernate.getProperties().put("jakarta.persistence.nonJtaDataSource", db.dataSource());
      hibernate.getProperties().put(BlobpressSettings.INSTANCE, press);
      try (SessionFactory sessions = hibernate.buildSessionFactory()) {
        sessions.inTransaction(session -> session.persist(new Note()));
      }
      assertThat(press.formatOf((byte[]) db.query("SELECT text FROM notes").get(0)))
          .contains(Format.GZIP);
    }
  }
}
