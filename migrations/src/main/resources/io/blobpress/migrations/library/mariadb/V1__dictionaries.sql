-- Compressed rows cannot be read without their dictionary: never change or delete one.
CREATE TABLE blobpress_dictionaries (
  id           CHAR(8) NOT NULL PRIMARY KEY,
  sha256       CHAR(64) NOT NULL,
  profile      VARCHAR(128) NOT NULL,
  content      LONGBLOB NOT NULL,
  ratio        DOUBLE PRECISION NOT NULL,
  sample_bytes BIGINT NOT NULL,
  created_at   DATETIME(6) NOT NULL
) ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_bin;

-- The dictionary that each profile writes with.
CREATE TABLE blobpress_profiles (
  name          VARCHAR(128) NOT NULL PRIMARY KEY,
  dictionary_id CHAR(8) NOT NULL,
  activated_at  DATETIME(6) NOT NULL,
  FOREIGN KEY (dictionary_id) REFERENCES blobpress_dictionaries (id)
) ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_bin;
