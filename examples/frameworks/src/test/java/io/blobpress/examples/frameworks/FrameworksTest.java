package io.blobpress.examples.frameworks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.CompressedType;
import io.blobpress.ProfileBuilder;
import io.blobpress.jackson3.Jackson3Serializer;
import io.blobpress.jdbi.BlobpressPlugin;
import io.blobpress.jdbi.Compressed;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.TestDatabase;
import io.dropwizard.core.setup.Environment;
import io.dropwizard.db.DataSourceFactory;
import io.dropwizard.db.ManagedDataSource;
import io.dropwizard.jdbi3.JdbiFactory;
import io.dropwizard.lifecycle.AutoCloseableManager;
import java.util.List;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.apache.ibatis.annotations.Insert;
import org.apache.ibatis.annotations.Param;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;
import org.apache.ibatis.transaction.jdbc.JdbcTransactionFactory;
import org.eclipse.jetty.util.component.ContainerLifeCycle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;
import org.jdbi.v3.json.Json;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.impl.DSL;
import org.jooq.impl.SQLDataType;
import org.jooq.tools.jdbc.JDBCUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.springframework.jdbc.core.JdbcTemplate;

/** Each recipe writes row 1 with a dictionary and reads it, on a pool of one where it can. */
class FrameworksTest {
  private static final Details DETAILS = details(-1);

  public record Order(long id, @Compressed("orders") Details details) {}

  public record MarkedTwice(@Json @Compressed Details details) {}

  interface Orders {
    @Insert("INSERT INTO orders (id, details) VALUES (#{id}, #{details})")
    void insert(@Param("id") long id, @Param("details") Details details);

    @Select("SELECT details FROM orders WHERE id = #{id}")
    Details find(long id);
  }

  private TestDatabase database;
  private DataSource dataSource;
  private Blobpress press;
  private CompressedType<Details> type;

  @BeforeEach
  void trainADictionary(TestDatabase each) {
    database = each;
    database.createLibraryTables();
    database.execute("CREATE TABLE orders (id BIGINT PRIMARY KEY, details $BINARY)");
    dataSource = database.pool(config -> config.setMaximumPoolSize(1));
    press =
        Blobpress.builder()
            .dictionaries(dataSource)
            .defaults(ProfileBuilder::strictObjects)
            .build();
    type = press.profile("orders").type(Details.class);
    List<byte[]> samples =
        IntStream.range(0, 200).mapToObj(i -> type.toOriginalBytes(details(i))).toList();
    press.dictionaries().train("orders", samples);
  }

  @AfterEach
  void close() {
    press.close();
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB})
  void jdbcTemplate() {
    JdbcTemplate jdbc = new JdbcTemplate(dataSource);
    Details details = DETAILS;

    jdbc.update(
        "INSERT INTO orders (id, details) VALUES (1, ?)", insert -> type.set(insert, 1, details));
    Details read =
        jdbc.queryForObject(
            "SELECT details FROM orders WHERE id = 1", (row, number) -> type.get(row, "details"));

    assertStoredAndRead(read);
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB})
  void jooq() {
    DSLContext jooq = DSL.using(dataSource, JDBCUtils.dialect(database.url()));
    Field<Long> id = DSL.field("id", Long.class);

    Field<Details> details =
        DSL.field(
            "details",
            SQLDataType.VARBINARY.asConvertedDataType(
                new CompressedBinding<>(Details.class, type)));

    jooq.insertInto(DSL.table("orders"), id, details)
        .values(1L, DETAILS)
        .values(2L, null)
        .execute();
    List<Details> read = jooq.select(details).from("orders").orderBy(id).fetch(details);

    assertStoredAndRead(read.get(0));
    assertThat(read.get(1)).isNull();
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB})
  void myBatis() {
    Configuration configuration =
        new Configuration(
            new org.apache.ibatis.mapping.Environment(
                "test", new JdbcTransactionFactory(), dataSource));

    configuration.getTypeHandlerRegistry().register(Details.class, new CompressedHandler<>(type));

    configuration.addMapper(Orders.class);
    try (SqlSession session =
        new SqlSessionFactoryBuilder().build(configuration).openSession(true)) {
      session.getMapper(Orders.class).insert(1, DETAILS);
      assertStoredAndRead(session.getMapper(Orders.class).find(1));
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void dropwizard() throws Exception {
    Environment environment = new Environment("shop");
    DataSourceFactory settings = new DataSourceFactory();
    settings.setDriverClass("org.postgresql.Driver");
    settings.setUrl(database.url());

    ManagedDataSource pool = settings.build(environment.metrics(), "shop");
    Jdbi jdbi = new JdbiFactory().build(environment, settings, pool, "shop");
    Blobpress press =
        Blobpress.builder().dictionaries(pool).defaults(ProfileBuilder::strictObjects).build();
    environment.lifecycle().manage(new AutoCloseableManager(press)); // Stops before the pool.
    jdbi.installPlugin(BlobpressPlugin.create(press));

    ContainerLifeCycle server = new ContainerLifeCycle();
    environment.lifecycle().attach(server);
    server.start();
    jdbi.useHandle(
        handle -> {
          handle
              .createUpdate("INSERT INTO orders VALUES (:id, :details)")
              .bindMethods(new Order(1, DETAILS))
              .execute();
          assertStoredAndRead(
              handle
                  .select("SELECT * FROM orders")
                  .map(ConstructorMapper.of(Order.class))
                  .one()
                  .details());
        });
    server.stop();
    assertThatThrownBy(press.dictionaries()::list).hasMessageContaining("closed");
  }

  @DatabaseTest(Engine.H2)
  void jdbi_jsonBesideCompressed_saysWhatToDo() {
    Jdbi jdbi = Jdbi.create(dataSource).installPlugin(BlobpressPlugin.create(press));

    assertThatThrownBy(
            () ->
                jdbi.useHandle(
                    handle ->
                        handle
                            .createUpdate("INSERT INTO orders VALUES (1, :details)")
                            .bindMethods(new MarkedTwice(DETAILS))
                            .execute()))
        .hasMessageContainingAll("remove @Json", "JacksonSerializer.create(mapper)");
  }

  @DatabaseTest(Engine.H2)
  void kotlin_dataClassWithTheModule_comesBack() {
    assertThat(KotlinOrdersKt.storeAndRead(dataSource))
        .isEqualTo(new Parcel("ACME", List.of("anvil"), true));
    assertThat(new String(press.decode(stored()), UTF_8)).contains("anvil");
  }

  @DatabaseTest(Engine.H2)
  void kotlin_dataClassWithoutTheModule_saysWhatToAdd() {
    Parcel parcel = new Parcel("ACME", List.of(), false);
    assertThatThrownBy(() -> press.type(Parcel.class).encode(parcel))
        .hasMessageContaining("jackson-module-kotlin");
    assertThatThrownBy(
            () ->
                press
                    .profile("three")
                    .with(p -> p.serializer(Jackson3Serializer.create()))
                    .type(Parcel.class)
                    .encode(parcel))
        .hasMessageContaining("jackson-module-kotlin");
  }

  private void assertStoredAndRead(Details read) {
    assertThat(read).isEqualTo(DETAILS);
    assertThat(press.inspect(stored()).dictionaryId()).isPresent();
  }

  private byte[] stored() {
    return (byte[]) database.query("SELECT details FROM orders WHERE id = 1").get(0);
  }

  private static Details details(int number) {
    return new Details("customer " + number, List.of("a heavy anvil", "a long rope", "a rocket"));
  }
}
