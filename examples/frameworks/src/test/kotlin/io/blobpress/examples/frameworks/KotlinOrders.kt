package io.blobpress.examples.frameworks

import com.fasterxml.jackson.module.kotlin.kotlinModule
import io.blobpress.Blobpress
import io.blobpress.jdbi.BlobpressPlugin
import io.blobpress.jdbi.Compressed
import io.blobpress.serializer.JacksonSerializer
import javax.sql.DataSource
import org.jdbi.v3.core.Jdbi
import org.jdbi.v3.core.kotlin.KotlinPlugin
import org.jdbi.v3.core.kotlin.bindKotlin
import org.jdbi.v3.core.kotlin.mapTo

data class Parcel(val customer: String, val items: List<String>, val isGift: Boolean)

data class Order(val id: Long, @param:Compressed("orders") @get:Compressed("orders") val details: Parcel)

fun storeAndRead(dataSource: DataSource): Parcel {
  val press =
    Blobpress.builder()
      .defaults { it.serializer(JacksonSerializer.create().with(kotlinModule())).strictObjects() }
      .build()
  val jdbi = Jdbi.create(dataSource).installPlugin(KotlinPlugin()).installPlugin(BlobpressPlugin.create(press))

  return press.use {
    jdbi.open().use { handle ->
      val order = Order(1, Parcel("ACME", listOf("anvil"), true))
      handle.createUpdate("INSERT INTO orders VALUES (:id, :details)").bindKotlin(order).execute()
      handle.select("SELECT * FROM orders").mapTo<Order>().one().details
    }
  }
}
