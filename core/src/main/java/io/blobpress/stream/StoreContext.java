package io.blobpress.stream;

import java.util.concurrent.Semaphore;

/**
 * What a store's writers and readers work with.
 *
 * @param allowance one permit for each chunk that all its writes together may have in flight
 */
record StoreContext(
    Connections connections, StreamTableCache tables, ChunkCodec codec, Semaphore allowance) {
  StoreContext with(Connections other) {
    return new StoreContext(other, tables, codec, allowance);
  }

  StoreContext with(StreamTableCache other) {
    return new StoreContext(connections, other, codec, allowance);
  }

  StoreContext with(ChunkCodec other) {
    return new StoreContext(connections, tables, other, allowance);
  }
}
