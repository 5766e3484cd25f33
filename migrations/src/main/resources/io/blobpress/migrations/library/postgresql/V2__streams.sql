-- One row for each stream. Every write gives it a new id, and so new chunks.
CREATE TABLE blobpress_streams (
  name          VARCHAR(512) COLLATE "C" NOT NULL PRIMARY KEY,
  id            VARCHAR(36) COLLATE "C" NOT NULL,
  original_size BIGINT NOT NULL,
  stored_size   BIGINT NOT NULL,
  chunk_size    INTEGER NOT NULL,
  checksum      BIGINT NOT NULL,
  file_name     VARCHAR(1024),
  content_type  VARCHAR(255),
  written_at    TIMESTAMP WITH TIME ZONE NOT NULL
);

-- There is no foreign key: chunks come first, so that a long write locks no name until its end.
CREATE TABLE blobpress_stream_chunks (
  stream_id   VARCHAR(36) COLLATE "C" NOT NULL,
  chunk_index BIGINT NOT NULL,
  checksum    BIGINT NOT NULL,
  content     BYTEA NOT NULL,
  PRIMARY KEY (stream_id, chunk_index)
);

-- Chunks are compressed already.
ALTER TABLE blobpress_stream_chunks ALTER COLUMN content SET STORAGE EXTERNAL;
