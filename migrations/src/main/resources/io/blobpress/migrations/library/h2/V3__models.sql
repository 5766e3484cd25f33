-- What codecs other than zstd have learned. Rows cannot be read without their model: never change
-- or delete one. They are apart because earlier releases take every dictionary for zstd's.
CREATE TABLE blobpress_models (
  id           CHAR(8) NOT NULL PRIMARY KEY,
  codec        VARCHAR(32) NOT NULL,
  sha256       CHAR(64) NOT NULL,
  profile      VARCHAR(128) NOT NULL,
  content      BYTEA NOT NULL,
  ratio        DOUBLE PRECISION NOT NULL,
  sample_bytes BIGINT NOT NULL,
  created_at   TIMESTAMP WITH TIME ZONE NOT NULL
);

-- The model that each profile writes with in a codec.
CREATE TABLE blobpress_profile_models (
  name          VARCHAR(128) NOT NULL,
  codec         VARCHAR(32) NOT NULL,
  dictionary_id CHAR(8) NOT NULL,
  activated_at  TIMESTAMP WITH TIME ZONE NOT NULL,
  PRIMARY KEY (name, codec),
  FOREIGN KEY (dictionary_id) REFERENCES blobpress_models (id)
);
