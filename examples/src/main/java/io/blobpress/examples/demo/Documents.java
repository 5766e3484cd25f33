package io.blobpress.examples.demo;

import io.blobpress.jdbi.Compressed;
import java.util.List;
import org.jdbi.v3.sqlobject.config.RegisterConstructorMapper;
import org.jdbi.v3.sqlobject.customizer.BindMethods;
import org.jdbi.v3.sqlobject.statement.BatchChunkSize;
import org.jdbi.v3.sqlobject.statement.SqlBatch;
import org.jdbi.v3.sqlobject.statement.SqlQuery;

/** The DAO of the demo's {@code documents} table. */
@RegisterConstructorMapper(Documents.Document.class)
public interface Documents {
  /** A row. */
  record Document(long id, String title, @Compressed(Demo.PROFILE) String body) {}

  @SqlBatch("INSERT INTO documents (id, title, body) VALUES (:id, :title, :body)")
  @BatchChunkSize(500)
  void insert(@BindMethods List<Document> documents);

  @SqlQuery("SELECT id, title, body FROM documents ORDER BY id")
  List<Document> all();

  @SqlQuery("SELECT OCTET_LENGTH(body) FROM documents ORDER BY id")
  List<Long> storedSizes();
}
