package io.blobpress.examples.frameworks

import io.blobpress.jdbi.Compressed
import org.jdbi.v3.core.mapper.Nested
import org.jdbi.v3.core.mapper.reflect.ColumnName

class OnGetter(@get:Compressed val body: ByteArray)

class OtherColumn(@param:ColumnName("payload") @get:Compressed val body: ByteArray)

class OtherParameter(payload: ByteArray) {
  @get:Compressed val body = payload
}

class OtherMutable(payload: ByteArray) {
  @get:Compressed var body = payload
}

class OtherText(payload: String = "") {
  @field:Compressed val body = payload
}

class OtherProperty(val payload: ByteArray) {
  @get:Compressed
  val body
    get() = payload
}

class Outer(@param:Nested val inner: OtherParameter)

class BesideStored(@get:Compressed val body: ByteArray?, val payload: ByteArray)

class MutableBesideStored(val payload: ByteArray) {
  @get:Compressed var body: ByteArray? = null
}

class OnParameter(@param:Compressed val body: ByteArray, val storedBody: ByteArray)
