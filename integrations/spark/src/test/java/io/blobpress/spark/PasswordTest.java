package io.blobpress.spark;

import static io.blobpress.testing.Engine.H2;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.blobpress.DatabaseException;
import io.blobpress.format.Codec;
import io.blobpress.testing.DatabaseTest;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.TimeoutException;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkFirehoseListener;
import org.apache.spark.scheduler.SparkListenerEvent;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.util.JsonProtocol;

class PasswordTest extends SparkFixture {
  private static final String PASSWORD = "tr0ub4dor";

  private final StringWriter shown = new StringWriter();

  /** The UI and the event log are made from these events. */
  private final SparkFirehoseListener events =
      new SparkFirehoseListener() {
        @Override
        public void onEvent(SparkListenerEvent event) {
          shown.write(JsonProtocol.sparkEventToJsonString(event));
        }
      };

  @DatabaseTest(H2)
  void password_isInNoLogPlanEventOrError() throws TimeoutException {
    Logger root = (Logger) LogManager.getRootLogger();
    WriterAppender log = WriterAppender.newBuilder().setName("all").setTarget(shown).build();
    log.start();
    root.addAppender(log);
    Configurator.setRootLevel(Level.TRACE);
    spark.sparkContext().addSparkListener(events);
    try {
      useEverything();
      spark.sparkContext().listenerBus().waitUntilEmpty();
    } finally {
      spark.sparkContext().removeSparkListener(events);
      Configurator.setRootLevel(Level.OFF);
      root.removeAppender(log);
    }

    assertThat(List.of("Starting job", "SparkListenerTaskEnd", "blobpress_decode(", "Wrong user"))
        .allMatch(shown.toString()::contains);
    assertThat(shown.toString().lines().filter(line -> line.contains(PASSWORD))).isEmpty();
  }

  private void useEverything() {
    orders.db.execute("CREATE USER spark PASSWORD '" + PASSWORD + "' ADMIN");
    Properties login = new Properties();
    login.setProperty("user", "spark");
    login.setProperty("password", PASSWORD);
    login.setProperty("driver", "org.h2.Driver");
    BlobpressSpark blobpress = BlobpressSpark.ofDatabase(spark, orders.url, login);
    blobpress.registerFunctions();
    orders.insert(0, 10, profile -> {});
    assertThat(blobpress.column("orders", "payload").withRanges(2).recompress().complete())
        .isTrue();

    orders.train(Codec.ZSTD);
    orders.insert(10, 20, profile -> {});
    orders.db.execute("ALTER USER spark SET PASSWORD 'changed'");
    Dataset<Row> query = orders.read(spark).selectExpr("blobpress_decode(payload)");
    shown.write(query.queryExecution().toString());
    Throwable onExecutor = catchThrowable(query::collectAsList);
    Throwable onDriver = catchThrowable(blobpress::registerFunctions);
    assertThat(onDriver).isInstanceOf(DatabaseException.class);
    List.of(onExecutor, onDriver).forEach(e -> e.printStackTrace(new PrintWriter(shown)));
  }

  @DatabaseTest(H2)
  void ofDatabase_passwordInTheUrl_isRefusedUnquoted() {
    for (String url :
        List.of(
            "jdbc:postgresql://127.0.0.1/shop?user=a&password=%s",
            "jdbc:postgresql://127.0.0.1/shop?sslpassword=%s",
            "jdbc:h2:mem:shop;PASSWORD=%s",
            "jdbc:mysql://a:%s@127.0.0.1/shop")) {
      assertThatThrownBy(
              () -> BlobpressSpark.ofDatabase(spark, url.formatted(PASSWORD), orders.login))
          .hasMessageContaining("move it to the properties")
          .hasMessageNotContaining(PASSWORD);
    }
    assertThat(
            BlobpressSpark.ofDatabase(
                spark, "jdbc:postgresql://127.0.0.1:1/a?user=b@c", orders.login))
        .isNotNull();
  }
}
