package io.blobpress.analysis.internal;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.blobpress.BlobpressException;
import io.blobpress.internal.Fault;
import io.blobpress.internal.text.Text;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Reads a file that is one JSON array, as SQL tools export rows. An element that is a string stands
 * for its text; any other is the value itself, without its indentation.
 */
public final class JsonArray {
  private JsonArray() {}

  /**
   * Gives the elements in about the first {@code maxChars} characters to {@code values}, and
   * returns the share of the file that they fill. It returns 0 if the file is not one array; the
   * caller then drops what it was given.
   */
  public static double read(Path file, Charset charset, long maxChars, Consumer<byte[]> values)
      throws IOException {
    try (SeekableByteChannel channel = Files.newByteChannel(file);
        Reader text =
            new BufferedReader(
                new InputStreamReader(Channels.newInputStream(channel), charset.newDecoder()))) {
      text.mark(1);
      if (text.read() != '\uFEFF') {
        text.reset();
      }
      try (JsonParser parser = ValueReader.JSON.createParser(text)) {
        parser.disable(JsonParser.Feature.AUTO_CLOSE_SOURCE);
        return read(parser, file, maxChars, values)
            ? (double) channel.position() / channel.size()
            : 0;
      }
    } catch (CharacterCodingException atTheStart) {
      return 0; // Reading it by lines tells which one is at fault.
    }
  }

  private static boolean read(JsonParser parser, Path file, long maxChars, Consumer<byte[]> values)
      throws IOException {
    boolean isInside = false;
    try {
      if (parser.nextToken() != JsonToken.START_ARRAY) {
        return false;
      }
      int firstLine = parser.currentLocation().getLineNr();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        if (parser.currentToken() != JsonToken.VALUE_NULL) {
          values.accept(
              Text.toUtf8(
                  parser.currentToken() == JsonToken.VALUE_STRING
                      ? parser.getText()
                      : compact(parser)));
        }
        // Until it passes its first line, this may be a line of JSON Lines or of a log.
        isInside = parser.currentLocation().getLineNr() > firstLine;
        if (parser.currentLocation().getCharOffset() > maxChars) {
          return true;
        }
      }
      return parser.nextToken() == null;
    } catch (JsonProcessingException | CharacterCodingException | Fault e) {
      if (!isInside) {
        return false;
      }
      // Jackson's message quotes the content, so it is not passed on.
      throw new BlobpressException(
              "its JSON array is cut, or is not valid JSON in Unicode; export it again", null)
          .at(file + ", line " + parser.currentLocation().getLineNr());
    }
  }

  private static String compact(JsonParser parser) throws IOException {
    StringWriter json = new StringWriter();
    try (JsonGenerator out = ValueReader.JSON.createGenerator(json)) {
      int depth = 0;
      do {
        JsonToken token = parser.currentToken();
        depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
        if (token.isNumeric()) {
          out.writeNumber(parser.getText());
        } else {
          out.copyCurrentEvent(parser);
        }
      } while (depth > 0 && parser.nextToken() != null);
    }
    return json.toString();
  }
}
