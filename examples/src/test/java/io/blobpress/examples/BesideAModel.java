package io.blobpress.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.UnknownFormatException;
import io.blobpress.migrations.BlobpressMigrations;
import io.blobpress.testing.LoggedWarnings;
import io.blobpress.testing.Samples;
import java.nio.file.Path;
import java.util.HexFormat;
import javax.sql.DataSource;

/** What a released node does where the profile "orders" has a phrase model. */
final class BesideAModel {
  private BesideAModel() {}

  static void work(DataSource database, String phraseRowInHex) {
    assertThat(BlobpressMigrations.migrate(database)).isZero();
    try (LoggedWarnings warnings = LoggedWarnings.collect();
        Blobpress press = Blobpress.builder().dictionaries(database).build()) {
      press.dictionaries().refresh();
      byte[] stored = press.profile("orders").encodeText(Samples.order(1));

      assertThat(press.decodeText(stored)).isEqualTo(Samples.order(1));
      assertThat(press.dictionaries().list()).hasSize(1);
      assertThat(press.inspect(stored).dictionaryId())
          .contains(press.dictionaries().list().get(0).id());
      assertThat(press.dictionaries().train("orders", Samples.logRecords(100)).published())
          .isTrue();
      assertThat(warnings.messages()).isEmpty();
      assertThatThrownBy(() -> press.decode(HexFormat.of().parseHex(phraseRowInHex)))
          .isInstanceOf(UnknownFormatException.class)
          .hasMessageContaining("newer release");
    }
  }

  static void importExport(DataSource database, String folder) {
    BlobpressMigrations.migrate(database);
    try (Blobpress press = Blobpress.builder().dictionaries(database).build()) {
      assertThat(press.dictionaries().importFrom(Path.of(folder))).isOne();
      assertThat(press.dictionaries().activeId("orders")).isPresent();
    }
  }
}
