/** Blobpress for Jdbi. */
module io.blobpress.jdbi {
  requires transitive io.blobpress;
  requires transitive org.jdbi.v3.core;

  // Jdbi needs these two, and as an automatic module cannot ask for them.
  requires io.leangen.geantyref;
  requires org.slf4j;

  exports io.blobpress.jdbi;
}
