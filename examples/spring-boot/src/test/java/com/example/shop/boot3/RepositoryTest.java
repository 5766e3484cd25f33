package com.example.shop.boot3;

import com.example.shop.RepositorySlice;
import org.springframework.boot.test.autoconfigure.orm.jpa.DataJpaTest;

@DataJpaTest
class RepositoryTest extends RepositorySlice {}
