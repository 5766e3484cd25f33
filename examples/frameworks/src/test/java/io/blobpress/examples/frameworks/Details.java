package io.blobpress.examples.frameworks;

import java.util.List;

public record Details(String customer, List<String> items) {}
