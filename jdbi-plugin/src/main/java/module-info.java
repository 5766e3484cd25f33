/** Blobpress for Jdbi. */
module io.blobpress.jdbi {
  requires transitive io.blobpress;
  requires transitive org.jdbi.v3.core;

  exports io.blobpress.jdbi;
}
