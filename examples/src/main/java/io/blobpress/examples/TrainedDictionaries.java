package io.blobpress.examples;

import io.blobpress.Blobpress;
import io.blobpress.ProfileBuilder;
import io.blobpress.TrainingResult;
import io.blobpress.format.Codec;
import java.nio.file.Path;
import javax.sql.DataSource;

/** Turning dictionaries on, training one, and taking it elsewhere. */
public final class TrainedDictionaries {
  private TrainedDictionaries() {}

  static Blobpress automatic(DataSource dataSource) {
    Blobpress press =
        Blobpress.builder().dictionaries(dataSource).defaults(ProfileBuilder::autoTrain).build();
    return press;
  }

  static String train(DataSource dataSource, Iterable<byte[]> samples, Path folder) {
    try (Blobpress press =
        Blobpress.builder()
            .dictionaries(dataSource)
            .profile("orders", ProfileBuilder::writeRarely)
            .build()) {
      TrainingResult result = press.dictionaries().train("orders", samples);
      press.dictionaries().exportTo(folder);
      return result.explanation();
    }
  }

  static Blobpress withPhrase(DataSource dataSource) {
    Blobpress press =
        Blobpress.builder()
            .dictionaries(dataSource)
            .profile("orders", p -> p.codec(Codec.PHRASE).autoTrain())
            .build();
    return press;
  }

  static Blobpress withoutDatabase() {
    Blobpress press = Blobpress.builder().dictionariesFromClasspath("dictionaries").build();
    return press;
  }
}
