package com.example.shop;

import io.blobpress.hibernate.Compressed;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import jakarta.persistence.Version;

@Entity
@Table(name = "orders")
public class Order {
  @Id long id;
  @Version Integer version;
  @Compressed Details details;
}
