-- One row for each stream. Every write gives it a new id, and so new chunks.
CREATE TABLE blobpress_streams (
  name          VARCHAR_CASESENSITIVE(512) NOT NULL PRIMARY KEY,
  id            VARCHAR(36) NOT NULL,
  original_size BIGINT NOT NULL,
  stored_size   BIGINT NOT NULL,
  chunk_size    INTEGER NOT NULL,
  checksum      BIGINT NOT NULL,
  file_name     VARCHAR(1024),
  content_type  VARCHAR(255),
  written_at    TIMESTAMP WITH TIME ZONE NOT NULL
);

-- There is no foreign key: chunks come first, so that a long write locks no name until its end.
-- The content is a LOB, because H2 runs out of memory when it deletes many large VARBINARY rows.
CREATE TABLE blobpress_stream_chunks (
  stream_id   VARCHAR(36) NOT NULL,
  chunk_index BIGINT NOT NULL,
  checksum    BIGINT NOT NULL,
  content     BINARY LARGE OBJECT NOT NULL,
  PRIMARY KEY (stream_id, chunk_index)
);
