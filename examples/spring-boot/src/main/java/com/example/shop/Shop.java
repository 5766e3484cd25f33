package com.example.shop;

import org.springframework.boot.autoconfigure.SpringBootApplication;

/** An application that says nothing of Blobpress but one annotation and one property. */
@SpringBootApplication
public class Shop {}
