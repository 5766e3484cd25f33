-- One row for each stream. Every write gives it a new id, and so new chunks.
-- The name is UTF-8 in a binary column, because even utf8mb4_bin ignores trailing spaces.
CREATE TABLE blobpress_streams (
  name          VARBINARY(2048) NOT NULL PRIMARY KEY,
  id            VARCHAR(36) NOT NULL,
  original_size BIGINT NOT NULL,
  stored_size   BIGINT NOT NULL,
  chunk_size    INTEGER NOT NULL,
  checksum      BIGINT NOT NULL,
  file_name     VARCHAR(1024),
  content_type  VARCHAR(255),
  written_at    DATETIME(6) NOT NULL
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC CHARACTER SET utf8mb4 COLLATE utf8mb4_bin;

-- There is no foreign key: chunks come first, so that a long write locks no name until its end.
CREATE TABLE blobpress_stream_chunks (
  stream_id   VARCHAR(36) NOT NULL,
  chunk_index BIGINT NOT NULL,
  checksum    BIGINT NOT NULL,
  content     LONGBLOB NOT NULL,
  PRIMARY KEY (stream_id, chunk_index)
) ENGINE = InnoDB ROW_FORMAT = DYNAMIC CHARACTER SET utf8mb4 COLLATE utf8mb4_bin;
