package io.blobpress.benchmarks.database;

import java.util.ArrayList;
import java.util.List;

/** Draws each set's table sizes as SVG bars, the plain column being 100%. */
final class SizeChart {
  private record Group(String set, double gzipShare, double blobpressShare) {}

  private static final int LEFT = 150;
  private static final int FULL = 460;
  private static final int GROUP_HEIGHT = 40;
  private static final String GZIP_COLOUR = "#b0b7c0";
  private static final String OUR_COLOUR = "#1b6ca8";
  private static final String HALO =
      "stroke='white' stroke-width='4' stroke-linejoin='round' paint-order='stroke'";

  private final List<Group> groups = new ArrayList<>();

  void add(String set, double gzipShare, double blobpressShare) {
    groups.add(new Group(set, gzipShare, blobpressShare));
  }

  String svg(String database) {
    int bottom = 70 + groups.size() * GROUP_HEIGHT;
    StringBuilder svg = new StringBuilder();
    svg.append(
        "<svg xmlns='http://www.w3.org/2000/svg' width='700' height='"
            + (bottom + 30)
            + "' font-family='sans-serif' font-size='12' role='img'>\n");
    svg.append("<rect width='100%' height='100%' fill='white'/>\n");
    svg.append(
        text(
            12,
            24,
            "font-size='15' font-weight='bold'",
            "Table size on " + database + ", as a share of the plain column"));
    svg.append(bar(LEFT, 40, 14, GZIP_COLOUR, "gzip converter"))
        .append(bar(LEFT + 140, 40, 14, OUR_COLOUR, "Blobpress, dictionary included"));
    svg.append(
        "<path d='M"
            + (LEFT + FULL)
            + " 64V"
            + bottom
            + "' stroke='#555' stroke-dasharray='4'/>\n");
    svg.append(text(LEFT + FULL, bottom + 16, "text-anchor='middle'", "plain column"));
    int y = 70;
    for (Group group : groups) {
      svg.append(text(LEFT - 10, y + 19, "text-anchor='end'", group.set()));
      svg.append(share(y, group.gzipShare(), GZIP_COLOUR))
          .append(share(y + 16, group.blobpressShare(), OUR_COLOUR));
      y += GROUP_HEIGHT;
    }
    return svg + "</svg>\n";
  }

  private static String share(int y, double share, String colour) {
    return bar(LEFT, y, Math.round(share * FULL), colour, Math.round(share * 100) + "%");
  }

  private static String bar(int x, int y, long width, String colour, String label) {
    return "<rect x='"
        + x
        + "' y='"
        + y
        + "' width='"
        + width
        + "' height='14' fill='"
        + colour
        + "'/>"
        + text(x + width + 5, y + 11, HALO, label);
  }

  private static String text(long x, int y, String attributes, String content) {
    return "<text x='"
        + x
        + "' y='"
        + y
        + "' "
        + attributes
        + ">"
        + content.replace("&", "&amp;").replace("<", "&lt;")
        + "</text>\n";
  }
}
