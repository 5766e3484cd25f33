package com.example.shop.boot4;

import com.example.shop.RepositorySlice;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;

@DataJpaTest
class RepositoryTest extends RepositorySlice {}
