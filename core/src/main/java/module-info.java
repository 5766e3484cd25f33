/** Stores objects, text and bytes compressed in database columns. */
module io.blobpress {
  requires transitive java.sql;
  requires transitive com.fasterxml.jackson.databind;
  requires static transitive org.jspecify;
  requires com.fasterxml.jackson.datatype.jdk8;
  requires com.fasterxml.jackson.datatype.jsr310;
  requires com.github.luben.zstd_jni;
  requires org.lz4.java;

  exports io.blobpress;
  exports io.blobpress.analysis;
  exports io.blobpress.column;
  exports io.blobpress.error;
  exports io.blobpress.format;
  exports io.blobpress.h2;
  exports io.blobpress.serializer;
  exports io.blobpress.stream;
  exports io.blobpress.internal.sql to
      io.blobpress.jdbi,
      io.blobpress.migrations;
  exports io.blobpress.internal to
      io.blobpress.formats;
  exports io.blobpress.internal.codec to
      io.blobpress.formats;
  exports io.blobpress.internal.foreign to
      io.blobpress.formats;

  uses io.blobpress.internal.foreign.StoredFormat;
}
