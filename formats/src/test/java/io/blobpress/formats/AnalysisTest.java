package io.blobpress.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.analysis.Analysis;
import io.blobpress.analysis.Analysis.FormatCount;
import io.blobpress.analysis.Analyzer;
import io.blobpress.column.Column;
import io.blobpress.format.Format;
import io.blobpress.format.Wrapper;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Base64;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import net.jpountz.lz4.LZ4Factory;

class AnalysisTest {
  private static final List<byte[]> ORDERS = Samples.orders(12);

  @DatabaseTest(Engine.H2)
  void analyze_columnWithEveryFormat(TestDatabase database) throws SQLException {
    List<byte[]> values = new ArrayList<>(ORDERS);
    ORDERS.forEach(
        order ->
            Stream.of(Producer.values()).forEach(producer -> values.add(producer.compress(order))));
    ORDERS.forEach(order -> values.add(Producer.BROTLI.compress(order)));

    Analysis analysis = analyze(database, values);

    assertThat(analysis.formats())
        .extracting(FormatCount::format)
        .containsAll(EnumSet.range(Format.LZ4_FRAME, Format.BROTLI));
    assertThat(analysis.formats())
        .contains(new FormatCount(Format.PLAIN, false, ORDERS.size()))
        .noneMatch(FormatCount::opaque);
    assertThat(analysis.unreadableRows()).isZero();
    assertThat(analysis.text()).isTrue();
  }

  @DatabaseTest(Engine.H2)
  void analyze_wrappersAndAPrefix(TestDatabase database) throws SQLException {
    List<byte[]> values = new ArrayList<>();
    for (byte[] order : ORDERS) {
      values.add(HexFormat.of().formatHex(Producer.SNAPPY.compress(order)).getBytes(UTF_8));
      values.add(new String(Producer.XZ.compress(order), ISO_8859_1).getBytes(UTF_8));
      values.add(
          Base64.getEncoder()
              .encode(ReadersTest.join("V1:".getBytes(UTF_8), Producer.LZ4_FRAME.compress(order))));
    }

    assertThat(analyze(database, values).formats())
        .containsExactlyInAnyOrder(
            new FormatCount(Format.SNAPPY, false, 12, Optional.of(Wrapper.HEX), "", false),
            new FormatCount(Format.XZ, false, 12, Optional.of(Wrapper.LATIN1), "", false),
            new FormatCount(
                Format.LZ4_FRAME, true, 12, Optional.of(Wrapper.BASE64), "56313a", false));
  }

  @DatabaseTest(Engine.H2)
  void analyze_encryptedOrBareLz4IsOpaque(TestDatabase database) throws SQLException {
    List<byte[]> values = new ArrayList<>();
    for (int i = 0; i < ORDERS.size(); i++) {
      values.add(LZ4Factory.safeInstance().fastCompressor().compress(ORDERS.get(i)));
      values.add(Base64.getEncoder().encode(Samples.noise(400, i)));
    }

    Analysis analysis = analyze(database, values);

    assertThat(analysis.formats())
        .containsExactly(new FormatCount(Format.PLAIN, false, 24, Optional.empty(), "", true));
    assertThat(analysis.recommended()).isEmpty();
    assertThat(analysis.explanation()).contains("compressed or encrypted");
  }

  private static Analysis analyze(TestDatabase database, List<byte[]> values) throws SQLException {
    try (Blobpress press = Blobpress.builder().build();
        Connection connection = database.dataSource().getConnection();
        Statement create = connection.createStatement()) {
      create.execute(
          "CREATE TABLE docs (id INT GENERATED ALWAYS AS IDENTITY PRIMARY KEY, body BYTEA)");
      try (PreparedStatement insert =
          connection.prepareStatement("INSERT INTO docs (body) VALUES (?)")) {
        for (byte[] value : values) {
          insert.setBytes(1, value);
          insert.executeUpdate();
        }
      }
      return Analyzer.analyze(Column.of(press, database.dataSource(), "docs", "body"));
    }
  }
}
