package io.blobpress.jdbi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.CorruptValueException;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.TestDatabase;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.RowMapper;
import org.jdbi.v3.core.mapper.reflect.BeanMapper;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;
import org.jdbi.v3.core.mapper.reflect.FieldMapper;
import org.jdbi.v3.core.qualifier.QualifiedType;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jdbi.v3.sqlobject.SqlObjectPlugin;
import org.jdbi.v3.sqlobject.config.RegisterBeanMapper;
import org.jdbi.v3.sqlobject.statement.SqlQuery;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Places where Jdbi by itself does not see {@code @Compressed}. */
@SuppressWarnings("ArrayRecordComponent") // Never compared as records.
public class OverlookedQualifierTest {
  private static final String TEXT = "größe 東京";
  private static final String INSERT = "INSERT INTO notes (id, body) VALUES (:id, :body)";

  public record WrittenConstructor(long id, @Compressed String body) {
    public WrittenConstructor(long id, String body) {
      this.id = id;
      this.body = body.strip();
    }
  }

  public record WrittenAccessor(long id, @Compressed byte[] body) {
    @Override
    public byte[] body() {
      return body.clone();
    }
  }

  public record Raw(byte[] body) {}

  /** What Kotlin makes of {@code class KotlinShape(@get:Compressed val body: ByteArray)}. */
  public static final class KotlinShape {
    private final byte[] body;

    public KotlinShape(byte[] body) {
      this.body = body;
    }

    @Compressed
    public byte[] getBody() {
      return body;
    }
  }

  public static class MarkedGetter {
    private String body;

    @Compressed
    public String getBody() {
      return body;
    }
  }

  public static class PrivateField {
    @Compressed private byte[] body;
    @Compressed private String text;
    @Compressed private Details details;

    public byte[] getBody() {
      return body;
    }

    public void setBody(byte[] body) {
      this.body = body;
    }

    public void setText(String text) {
      this.text = text;
    }

    public void setDetails(Details details) {
      this.details = details;
    }
  }

  public static class RawBean {
    byte[] bytes;

    public void setBody(byte[] body) {
      bytes = body;
    }
  }

  public static class Ticket {
    @Compressed private String mBody;

    public String getBody() {
      return mBody;
    }

    public void setBody(String body) {
      mBody = body;
    }
  }

  public static class Upload {
    @Compressed byte[] data;

    public void setBody(byte[] body) {
      data = body;
    }
  }

  public static class OptionalBean {
    @Compressed private Optional<String> text = Optional.empty();

    public Optional<String> getBody() {
      return text;
    }

    public void setBody(Optional<String> body) {
      text = body;
    }
  }

  public static class Note {
    @Compressed final String text;

    public Note(String body) {
      text = body;
    }
  }

  public static class Draft {
    @Compressed final Optional<String> text;

    public Draft(Optional<String> body) {
      text = body;
    }
  }

  public static class Attachment {
    @Compressed private final byte[] data;

    public Attachment(byte[] body) {
      data = body;
    }

    @Compressed
    public byte[] getData() {
      return data;
    }
  }

  public static class RenamedGetter {
    public byte[] body;

    @Compressed
    public byte[] getData() {
      return body;
    }
  }

  public static class MarkedUnderBothNames {
    @Compressed final String text;
    final byte[] raw;

    public MarkedUnderBothNames(@Compressed String body, byte[] raw) {
      this.text = body;
      this.raw = raw;
    }
  }

  public record WrittenOut(long id, @Compressed String body) {
    public WrittenOut(long id, String body) {
      this.id = id;
      this.body = body;
    }

    @Override
    public String body() {
      return body;
    }
  }

  public interface Notes {
    @RegisterBeanMapper(PrivateField.class)
    @SqlQuery("SELECT body FROM notes ORDER BY id")
    List<PrivateField> beans();

    @RegisterBeanMapper(RawBean.class)
    @SqlQuery("SELECT body FROM notes WHERE id = 1")
    RawBean raw();

    @Compressed
    @SqlQuery("SELECT body FROM notes WHERE id = 3")
    List<Details> list();

    @Compressed
    @SqlQuery("SELECT body FROM notes WHERE id = 1")
    byte[] bytes();
  }

  private final Blobpress press = Blobpress.builder().build();
  private Handle handle;

  @BeforeEach
  void storeOneRowCompressedAndOneNot(TestDatabase db) {
    db.execute("CREATE TABLE notes (id BIGINT PRIMARY KEY, body $BINARY)");
    db.execute(
        "INSERT INTO notes VALUES (1, ?), (2, ?)", press.encodeText(TEXT), TEXT.getBytes(UTF_8));
    handle =
        Jdbi.create(db.dataSource())
            .installPlugin(new SqlObjectPlugin())
            .installPlugin(BlobpressPlugin.create(press))
            .open();
  }

  @AfterEach
  void close() {
    handle.close();
    press.close();
  }

  @DatabaseTest
  void map_everyMapperReadsBothRows(TestDatabase db) {
    assertReads(ConstructorMapper.of(WrittenConstructor.class), WrittenConstructor::body);
    assertReads(ConstructorMapper.of(WrittenAccessor.class), row -> text(row.body()));
    assertReads(ConstructorMapper.of(KotlinShape.class), row -> text(row.getBody()));
    assertReads(FieldMapper.of(MarkedGetter.class), MarkedGetter::getBody);
    assertReads(FieldMapper.of(PrivateField.class), row -> text(row.body));
    assertReads(BeanMapper.of(PrivateField.class), row -> text(row.body));
    assertThat(
            handle
                .select("SELECT body AS n_text FROM notes")
                .map(BeanMapper.of(PrivateField.class, "n"))
                .list())
        .extracting(row -> row.text)
        .containsExactly(TEXT, TEXT);
    assertThat(handle.attach(Notes.class).beans())
        .extracting(row -> text(row.body))
        .containsExactly(TEXT, TEXT);
  }

  @DatabaseTest
  void map_ownMappersRegisteredAfterThePlugin(TestDatabase db) {
    handle.registerColumnMapper(byte[].class, (row, column, context) -> row.getBytes(column));
    assertReads(BeanMapper.of(PrivateField.class), row -> text(row.body));
    assertThat(handle.attach(Notes.class).beans())
        .extracting(row -> text(row.body))
        .containsExactly(TEXT, TEXT);
    assertThat(handle.select("SELECT body FROM notes WHERE id = 1").mapTo(byte[].class).one())
        .isEqualTo(press.encodeText(TEXT));

    Jdbi jdbi = Jdbi.create(db.dataSource()).installPlugin(BlobpressPlugin.create(press));
    jdbi.registerColumnMapper(
        String.class, (row, column, context) -> "own " + row.getString(column));
    try (Handle other = jdbi.open()) {
      assertThat(
              other
                  .select("SELECT body AS text FROM notes WHERE id = 1")
                  .mapToBean(PrivateField.class)
                  .one()
                  .text)
          .isEqualTo(TEXT);
      assertThat(other.select("SELECT 'word'").mapTo(String.class).one()).isEqualTo("own word");
    }
  }

  @DatabaseTest
  void map_objectInAPrivateField(TestDatabase db) {
    db.execute("UPDATE notes SET body = ?", press.type(Details.class).encode(Details.of(1)));

    assertThat(
            handle
                .select("SELECT body AS details FROM notes")
                .mapToBean(PrivateField.class)
                .first()
                .details)
        .isEqualTo(Details.of(1));
  }

  @DatabaseTest
  void map_unmarkedMemberStillGetsTheStoredBytes(TestDatabase db) {
    byte[] stored = press.encodeText(TEXT);
    assertReads(BeanMapper.of(PrivateField.class), row -> text(row.body));

    assertThat(all(ConstructorMapper.of(Raw.class)).get(0).body()).isEqualTo(stored);
    assertThat(handle.select("SELECT body FROM notes WHERE id = 1").mapTo(byte[].class).one())
        .isEqualTo(stored);
    assertThat(handle.attach(Notes.class).raw().bytes).isEqualTo(stored);
    assertThat(all(BeanMapper.of(RawBean.class)).get(0).bytes).isEqualTo(stored);
    assertReads(BeanMapper.of(PrivateField.class), row -> text(row.body));
  }

  @DatabaseTest
  void map_markedMemberOfAnotherName_refusesAnEnvelopeOnly(TestDatabase db) {
    assertReads(BeanMapper.of(PrivateField.class), row -> text(row.body));

    assertRefuses(BeanMapper.of(Ticket.class), "Ticket.mBody");
    assertRefuses(BeanMapper.of(Upload.class), "Upload.data");
    assertRefuses(BeanMapper.of(OptionalBean.class), "OptionalBean.text");
    assertRefuses(ConstructorMapper.of(Note.class), "Note.text");
    assertRefuses(ConstructorMapper.of(Draft.class), "Draft.text");
    assertRefuses(ConstructorMapper.of(Attachment.class), "Attachment.data");
    assertRefuses(FieldMapper.of(RenamedGetter.class), "RenamedGetter.data");
    assertThat(all(BeanMapper.of(RawBean.class)).get(0).bytes).isEqualTo(press.encodeText(TEXT));

    RenamedGetter plain = new RenamedGetter();
    plain.body = TEXT.getBytes(UTF_8);
    handle.prepareBatch(INSERT).bind("id", 3).bindFields(plain).add().execute();
    assertThat(
            handle
                .select("SELECT body FROM notes WHERE id > 1")
                .map(ConstructorMapper.of(Attachment.class))
                .list())
        .extracting(row -> text(row.getData()))
        .containsExactly(TEXT, TEXT);
    assertThat(handle.select("SELECT 'word' AS body").mapToBean(Ticket.class).one().getBody())
        .isEqualTo("word");
  }

  @DatabaseTest
  void map_memberMarkedUnderBothNames_leavesOthersAlone(TestDatabase db) {
    MarkedUnderBothNames row =
        handle
            .select("SELECT body, body AS raw FROM notes WHERE id = 1")
            .map(ConstructorMapper.of(MarkedUnderBothNames.class))
            .one();

    assertThat(row.text).isEqualTo(TEXT);
    assertThat(row.raw).isEqualTo(press.encodeText(TEXT));
  }

  @DatabaseTest
  void map_beanThatCannotBeToldFromOthers_namesEachCandidate(TestDatabase db) {
    assertReads(BeanMapper.of(PrivateField.class), row -> text(row.body));

    try (var rows =
        handle.select("SELECT body FROM notes WHERE id = 1").mapToBean(Upload.class).iterator()) {
      handle.execute("DELETE FROM notes WHERE id = 2");
      assertThatThrownBy(rows::next).hasMessageContainingAll("Upload.data", "PrivateField.body");
    }
  }

  @DatabaseTest
  void bind_uncompressedText_warnsBeforeTheDatabaseSeesIt(TestDatabase db) {
    Ticket bean = new Ticket();
    bean.setBody(TEXT);
    String failing = "INSERT INTO notes (id, body) VALUES (1, :body)";

    for (Runnable write :
        List.<Runnable>of(
            () -> handle.createUpdate(failing).bindBean(bean).execute(),
            () -> handle.prepareBatch(failing).bindBean(new OptionalBean()).add().execute(),
            () -> handle.createUpdate(failing).bindMethods(new WrittenOut(1, null)).execute())) {
      assertThat(LoggedWarnings.during(() -> assertThatThrownBy(write::run)))
          .singleElement()
          .asString()
          .contains("uncompressed", "PostgreSQL", "repository");
    }
  }

  @DatabaseTest
  void map_damagedEnvelopeNamesTheMember(TestDatabase db) {
    db.execute("UPDATE notes SET body = ?", Arrays.copyOf(press.encodeText(TEXT), 10));

    assertThatThrownBy(() -> all(ConstructorMapper.of(WrittenConstructor.class)))
        .isInstanceOf(CorruptValueException.class)
        .hasMessageContaining("WrittenConstructor.body");
  }

  @DatabaseTest
  void bind_writtenOutAccessorIsCompressed(TestDatabase db) {
    handle.createUpdate(INSERT).bindMethods(new WrittenAccessor(3, TEXT.getBytes(UTF_8))).execute();
    handle
        .prepareBatch(INSERT)
        .bindMethods(new WrittenAccessor(4, TEXT.getBytes(UTF_8)))
        .add()
        .execute();

    assertThat(db.query("SELECT body FROM notes WHERE id > 2"))
        .extracting(stored -> press.decodeText((byte[]) stored))
        .containsExactly(TEXT, TEXT);
  }

  @DatabaseTest
  void bind_privateFieldWarnsOnceAndReadsBack(TestDatabase db) {
    PrivateField bean = new PrivateField();
    bean.setBody(TEXT.getBytes(UTF_8));
    Consumer<Long> save = id -> handle.createUpdate(INSERT).bind("id", id).bindBean(bean).execute();

    assertThat(LoggedWarnings.during(() -> List.of(3L, 4L).forEach(save)))
        .filteredOn(message -> message.contains("PrivateField.body"))
        .hasSize(1);
    assertThat(all(BeanMapper.of(PrivateField.class)))
        .extracting(row -> text(row.body))
        .hasSize(4)
        .containsOnly(TEXT);
  }

  @DatabaseTest
  void batch_nullWithoutTheQualifierComesFirst(TestDatabase db) {
    QualifiedType<String> type = QualifiedType.of(String.class).with(Compressed.class);
    List<Consumer<PreparedBatch>> nulls =
        List.of(
            batch -> batch.bind("body", (Object) null), batch -> batch.bind("body", (byte[]) null));
    for (Consumer<PreparedBatch> bindNull : nulls) {
      db.execute("DELETE FROM notes");
      PreparedBatch batch = handle.prepareBatch(INSERT);
      bindNull.accept(batch);
      batch.bind("id", 1).add();
      batch.bind("id", 2).bindByType("body", TEXT, type).add().execute();

      assertThat(handle.select("SELECT body FROM notes ORDER BY id").mapTo(type).list())
          .containsExactly(null, TEXT);
    }
  }

  @DatabaseTest
  void sqlObject_missingSingleValueIsNamed(TestDatabase db) {
    db.execute("INSERT INTO notes VALUES (3, ?)", press.encodeText("[{}]"));
    Notes notes = handle.attach(Notes.class);

    assertThatThrownBy(notes::list).hasMessageContainingAll("Notes.list", "@SingleValue");
    assertThatThrownBy(notes::bytes).hasMessageContainingAll("Notes.bytes", "@SingleValue");
  }

  private <T> void assertReads(RowMapper<T> mapper, Function<T, String> body) {
    assertThat(all(mapper)).extracting(body).containsExactly(TEXT, TEXT);
  }

  private void assertRefuses(RowMapper<?> mapper, String member) {
    assertThatThrownBy(() -> all(mapper))
        .isInstanceOf(BlobpressException.class)
        .hasMessageContaining(member)
        .hasMessageNotContaining("PrivateField");
  }

  private <T> List<T> all(RowMapper<T> mapper) {
    return handle.select("SELECT * FROM notes ORDER BY id").map(mapper).list();
  }

  private static String text(byte[] bytes) {
    return new String(bytes, UTF_8);
  }
}
