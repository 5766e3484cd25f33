package io.blobpress.cli.analyze;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.blobpress.analysis.Analysis;
import io.blobpress.analysis.Analysis.Candidate;
import io.blobpress.analysis.Analysis.FormatCount;
import java.util.Locale;

/** An analysis for scripts. The names are spelled out, so that no refactoring changes them. */
final class AnalysisJson {
  private AnalysisJson() {}

  static ObjectNode of(String source, Analysis analysis, Recipe recipe) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("source", source)
            .put("rows", analysis.rows())
            .put("estimatedRows", analysis.estimatedRows())
            .put("heldOutRows", analysis.heldOutRows())
            .put("oversizedRows", analysis.oversizedRows())
            .put("unreadableRows", analysis.unreadableRows())
            .put("unreadableReason", analysis.unreadableReason().orElse(null))
            .put("originalBytes", analysis.originalBytes())
            .put("currentBytes", analysis.currentBytes())
            .put("tableBytes", analysis.tableBytes().stream().boxed().findAny().orElse(null));
    ArrayNode formats = json.putArray("formats");
    for (FormatCount found : analysis.formats()) {
      formats
          .addObject()
          .put("format", found.format().toString())
          .put("base64", found.base64())
          .put("wrapper", found.wrapper().map(Object::toString).orElse(null))
          .put("prefix", found.prefix())
          .put("opaque", found.opaque())
          .put("rows", found.rows());
    }
    json.put("readWith", Recipe.flags(analysis).orElse(null));
    json.putObject("sizes")
        .put("min", analysis.sizes().min())
        .put("median", analysis.sizes().median())
        .put("p90", analysis.sizes().p90())
        .put("p99", analysis.sizes().p99())
        .put("max", analysis.sizes().max())
        .put("mean", analysis.sizes().mean());
    ArrayNode candidates = json.putArray("candidates");
    analysis.candidates().forEach(candidate -> fill(candidates.addObject(), candidate));
    ObjectNode recommendation =
        json.putObject("recommendation")
            .put("method", analysis.recommended().map(AnalysisJson::name).orElse(null))
            .put("explanation", analysis.explanation());
    recipe.java().forEach(recommendation.putArray("java")::add);
    recipe.commands().forEach(recommendation.putArray("commands")::add);
    return json;
  }

  private static void fill(ObjectNode json, Candidate candidate) {
    json.put("method", name(candidate))
        .put("ratio", Math.round(candidate.ratio() * 1000) / 1000.0)
        .put("projectedBytes", candidate.projectedBytes())
        .put("dictionaryBytes", candidate.dictionaryBytes())
        .put("encodeBytesPerSecond", candidate.encodeBytesPerSecond())
        .put("decodeBytesPerSecond", candidate.decodeBytesPerSecond());
  }

  static String name(Candidate candidate) {
    return candidate.method().name().toLowerCase(Locale.ROOT).replace('_', '+');
  }
}
