package io.blobpress;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;

class DictionariesTest {
  @DatabaseTest
  void train_similarRows_publishesWhatAnotherNodeReads(TestDatabase database) {
    database.createLibraryTables();
    try (Blobpress writer = Blobpress.builder().dictionaries(database.dataSource()).build();
        Blobpress reader = Blobpress.builder().dictionaries(database.dataSource()).build()) {
      byte[] before = writer.profile("orders").encodeText(Samples.order(9000));

      TrainingResult result = writer.dictionaries().train("orders", Samples.orders(200));
      byte[] after = writer.profile("orders").encodeText(Samples.order(9000));

      assertThat(result.outcome()).isEqualTo(TrainingResult.Outcome.PUBLISHED);
      assertThat(after.length).isLessThan(before.length / 2);
      assertThat(reader.decodeText(after)).isEqualTo(Samples.order(9000));
      assertThat(reader.dictionaries().list()).hasSize(1);
      assertThat(writer.dictionaries().train("orders", Samples.logRecords(200)).published())
          .isTrue();
    }
  }
}
