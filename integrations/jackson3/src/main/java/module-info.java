/** A Blobpress serializer on Jackson 3. */
module io.blobpress.jackson3 {
  requires transitive io.blobpress;
  requires transitive tools.jackson.databind;

  exports io.blobpress.jackson3;
}
