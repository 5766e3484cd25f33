package io.blobpress.examples;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.github.luben.zstd.Zstd;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.OtherVersions;
import io.blobpress.testing.Prerequisites;
import io.blobpress.testing.TestDatabase;
import java.nio.file.Files;
import java.util.List;
import org.flywaydb.core.Flyway;
import org.jdbi.v3.core.Jdbi;

/** Runs today's classes, as they were compiled, on the jars that .ci/oldest/pom.xml names. */
class OldestVersionsTest {
  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void application_onTheVersionsThatTheManualStates(TestDatabase db) throws Exception {
    try (OtherVersions oldest = OtherVersions.oldestDependencies()) {
      oldest.run(Shop.class, "create", db.dataSource(), db.engine().binaryType());
      oldest.run(Shop.class, "migrateAgain", db.dataSource(), "");
      oldest.run(Shop.class, "write", db.dataSource(), "oldest");
      oldest.run(Shop.class, "read", db.dataSource(), "oldest");
      Shop.read(db.dataSource(), "oldest");
      oldest.run(Shop.class, "recompress", db.dataSource(), "shop_history");
      oldest.run(Shop.class, "read", db.dataSource(), "oldest");

      String limits = Files.readString(Prerequisites.projectRoot().resolve("docs/limits.md"));
      for (Class<?> type : List.of(Jdbi.class, Flyway.class, ObjectMapper.class, Zstd.class)) {
        assertThat(limits)
            .contains(oldest.jarOf(type).replaceFirst("(.*?)-(\\d.*)\\.jar", "`$1` | $2 |"));
      }
    }
  }
}
