package com.example.shop;

import java.util.List;

public record Details(String customerName, List<String> items) {}
