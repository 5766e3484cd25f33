package io.blobpress.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.JavaProcess;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.sql.DriverManager;
import java.util.List;

class StreamProcessTest extends StoreFixture {
  private static final int MIB = 1 << 20;

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL, Engine.SQLITE})
  void write_processKilled_leavesTheOldContentAndNoChunk() throws Exception {
    byte[] old = text(CHUNK + 1, 1);
    write("a", old);
    Process process = JavaProcess.of(Stalling.class, List.of(), database.url()).start();
    try (BufferedReader output = process.inputReader(UTF_8)) {
      assertThat(output.lines().anyMatch("written"::equals)).isTrue();
    } finally {
      process.destroyForcibly().waitFor();
    }

    assertThat(read("a")).isEqualTo(old);
    assertThat(chunkRows()).isEqualTo(2);
    assertThat(read(write("a", new byte[1]))).hasSize(1);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void write_past32BitsOnManyCoresInSmallHeap_readsBackAtAnyOffset() throws Exception {
    Process process =
        JavaProcess.of(
                Large.class, List.of("-Xmx48m", "-XX:ActiveProcessorCount=64"), database.url())
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();

    StoredStream stream = store.get("a");
    assertThat(stream.originalSize()).isEqualTo((long) Large.BLOCKS * MIB);
    try (SeekableByteChannel channel = stream.newChannel()) {
      for (int block : new int[] {1, 2048, 4096, Large.BLOCKS - 1}) {
        ByteBuffer number = ByteBuffer.allocate(4);
        channel.position((long) block * MIB).read(number);
        assertThat(number.getInt(0)).isEqualTo(block);
        assertThat(stream.newInputStream((long) block * MIB, 4).readAllBytes())
            .isEqualTo(number.array());
      }
    }
  }

  /** Writes many chunks and then waits to be killed. */
  static final class Stalling {
    public static void main(String[] url) throws Exception {
      StreamStore.create(Blobpress.builder().build(), DriverManager.getConnection(url[0]))
          .writer("a")
          .write(
              out -> {
                out.write(new byte[20 * MIB]);
                System.out.println("written");
                Thread.sleep(120_000);
                throw new IOException("nobody killed this process");
              });
    }
  }

  /** Writes numbered blocks of zeros, which cost little time and space. */
  static final class Large {
    static final int BLOCKS = 4100;

    public static void main(String[] url) throws Exception {
      StreamStore.create(Blobpress.builder().build(), DriverManager.getConnection(url[0]))
          .writer("a")
          .write(
              out -> {
                ByteBuffer block = ByteBuffer.allocate(MIB);
                for (int i = 0; i < BLOCKS; i++) {
                  out.write(block.putInt(0, i).array());
                }
              });
    }
  }
}
