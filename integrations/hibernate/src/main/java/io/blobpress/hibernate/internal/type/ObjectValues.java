package io.blobpress.hibernate.internal.type;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.CompressedType;
import io.blobpress.Profile;
import io.blobpress.serializer.Serializer;
import java.io.IOException;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.lang.reflect.Type;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Objects, which are copied and compared in their serialized form, unless {@link Trees} can.
 *
 * <p>Hibernate hands a type nothing but values, so two facts are kept beside them: the stored form
 * that a value came from, which has the properties that its class does not know, and what a
 * snapshot was taken of.
 */
@SuppressWarnings({"ArrayRecordComponent", "ReferenceEquality"}) // Values go by their identity.
final class ObjectValues implements Values {
  /**
   * Hibernate holds a snapshot and never changes it, so it need not be serialized again.
   *
   * @param serialized null for a copy that was made without the serializer, and so lost nothing
   * @param standsIn whether an update writes it in place of its source
   */
  private record Snapshot(
      byte @Nullable [] serialized, WeakReference<Object> source, boolean standsIn) {
    static final Snapshot EXACT = new Snapshot(null, new WeakReference<>(null), false);

    Snapshot standingIn(boolean now) {
      return new Snapshot(serialized, source, now);
    }
  }

  private record Note(byte @Nullable [] stored, @Nullable Snapshot snapshot) {}

  private record Cached(byte[] serialized, byte @Nullable [] stored) implements Serializable {}

  private static final Note NONE = new Note(null, null);

  private final Type javaType;
  private final CompressedType<Object> type;
  private final CompressedType<byte[]> bytes;
  private final Serializer serializer;
  private final boolean keepsUnknown;
  private final WeakIdentityMap<Note> notes = new WeakIdentityMap<>();

  ObjectValues(Profile profile, Type javaType, boolean keepsUnknown) {
    this.javaType = javaType;
    this.type = profile.type(javaType);
    this.bytes = profile.type(byte[].class);
    this.serializer = profile.serializer();
    this.keepsUnknown = keepsUnknown;
  }

  @Override
  public @Nullable Object read(ResultSet row, int column) throws SQLException {
    Object value = type.get(row, column);
    if (value != null && keepsUnknown) {
      Object cell = row.getObject(column);
      remember(
          value,
          cell instanceof byte[] stored
              ? stored
              : cell instanceof Blob
                  ? row.getBytes(column)
                  : row.getString(column).getBytes(UTF_8));
    }
    return value;
  }

  @Override
  public void write(PreparedStatement statement, int index, @Nullable Object value)
      throws SQLException {
    if (value == null) {
      type.set(statement, index, null);
      return;
    }
    Note note = note(value);
    Object subject = sourceOrSelf(value, note.snapshot());
    byte[] old = note.stored();
    if (old == null) {
      type.set(statement, index, subject);
      return;
    }
    Connection connection = statement.getConnection();
    byte[] stored = type.encodeReplacing(subject, old, connection);
    if (type.bindsText()) {
      // Only set() knows how each database takes text for a JSON column.
      bytes.set(statement, index, bytes.decode(stored, connection));
    } else {
      statement.setBytes(index, stored);
    }
    notes.put(value, new Note(stored, note.snapshot()));
  }

  /**
   * Hibernate inserts the snapshot. That has already lost whatever the serializer loses, so the
   * profile's checks must see the application's own object. If that has changed since, an update
   * follows.
   */
  private Object sourceOrSelf(Object value, @Nullable Snapshot snapshot) {
    Object source = snapshot == null ? null : snapshot.source().get();
    return snapshot != null
            && source != null
            && Arrays.equals(serialize(source), snapshot.serialized())
        ? source
        : value;
  }

  /** Whether a new object takes the place of a stored one. One that was read keeps to its row. */
  boolean replaces(Object old, Object current) {
    return note(old).stored() != null && note(current).stored() == null;
  }

  /**
   * Gives the snapshot that an update is to write the stored form that it replaces. The object
   * itself cannot have that, since it may go into many rows.
   */
  void standIn(Object old, Object copy) {
    Note note = note(copy);
    Snapshot snapshot = note.snapshot();
    if (snapshot != null) {
      byte[] stored = replaces(old, copy) ? note(old).stored() : note.stored();
      notes.put(copy, new Note(stored, snapshot.standingIn(true)));
    }
  }

  @Override
  public Object snapshot(Object value) {
    Note note = note(value);
    Snapshot own = note.snapshot();
    if (own != null && own.standsIn()) {
      notes.put(value, new Note(note.stored(), own.standingIn(false)));
      return value;
    }
    Object copy = Trees.copy(value);
    Snapshot snapshot = Snapshot.EXACT;
    if (copy == null) {
      byte[] serialized = serialize(value);
      copy = deserialize(serialized, value);
      snapshot = new Snapshot(serialized, new WeakReference<>(value), false);
    }
    if (copy != value) {
      notes.put(copy, new Note(note.stored(), snapshot));
    }
    return copy;
  }

  @Override
  public boolean same(Object one, Object other) {
    if (Trees.identical(one, other)) {
      return true;
    }
    Snapshot first = note(one).snapshot();
    Snapshot second = note(other).snapshot();
    if (first == null && second != null) {
      return same(other, second, one);
    }
    // Of two snapshots, one may have been put into an entity, and changed there.
    return same(one, second == null ? first : null, other);
  }

  private boolean same(Object old, @Nullable Snapshot snapshot, Object current) {
    byte[] known = snapshot == null ? null : snapshot.serialized();
    byte[] before = known == null ? serialize(old) : known;
    byte[] now = serialize(current);
    if (!Arrays.equals(before, now)) {
      return Reordering.explains(before, now, old, current);
    }
    if (snapshot != null && !snapshot.source().refersTo(current)) {
      check(current); // It may differ in just what the serializer loses.
    }
    return true;
  }

  @Override
  public int hash(Object value) {
    return serialize(value).length;
  }

  @Override
  public Object merge(Object detached, @Nullable Object managed) {
    check(detached);
    if (managed != null && same(managed, null, detached)) {
      return managed;
    }
    Object copy = deserialize(serialize(detached), detached);
    // Where there is a row, it knows better than a detached value what it holds now.
    return managed == null ? remember(copy, note(detached).stored()) : copy;
  }

  @Override
  public Serializable toCached(Object value) {
    Note note = note(value);
    return new Cached(serialize(value), note.stored());
  }

  @Override
  public Object fromCached(Serializable entry) {
    Cached cached = (Cached) entry;
    return remember(deserialize(cached.serialized(), null), cached.stored());
  }

  private Note note(Object value) {
    Note note = notes.get(value);
    return note == null ? NONE : note;
  }

  private Object remember(Object value, byte @Nullable [] stored) {
    if (stored != null) {
      notes.put(value, new Note(stored, null));
    }
    return value;
  }

  /** Has the profile refuse, or warn of, a value that would not come back whole. */
  private void check(Object value) {
    type.toOriginalBytes(value);
  }

  /** Leaves out the profile's read-back, which only a value that is stored needs. */
  private byte[] serialize(Object value) {
    try {
      return serializer.toBytes(value, javaType);
    } catch (IOException | RuntimeException e) {
      return type.toOriginalBytes(value); // Fails too, in the library's words.
    }
  }

  private Object deserialize(byte[] serialized, @Nullable Object source) {
    Object value;
    try {
      value = serializer.fromBytes(serialized, javaType);
    } catch (IOException | RuntimeException e) {
      value = null;
    }
    // The second way fails too, in the library's words.
    return value != null
        ? value
        : type.fromOriginalBytes(source == null ? serialized : type.toOriginalBytes(source));
  }
}
