package io.blobpress.stream;

import java.util.concurrent.Semaphore;

/**
 * What a store's writers and readers work with.
 *
 * @param allowance one permit for each chunk that all its writes together may have in flight
 */
record Storage(
    Connections connections, StreamTableCache finder, ChunkCodec codec, Semaphore allowance) {
  Storage with(Connections other) {
    return new Storage(other, finder, codec, allowance);
  }

  Storage with(StreamTableCache other) {
    return new Storage(connections, other, codec, allowance);
  }

  Storage with(ChunkCodec other) {
    return new Storage(connections, finder, other, allowance);
  }
}
