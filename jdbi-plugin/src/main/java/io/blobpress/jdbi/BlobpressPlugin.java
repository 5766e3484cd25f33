package io.blobpress.jdbi;

import static java.util.Objects.requireNonNull;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.jdbi.internal.overlooked.OverlookedMembers;
import java.lang.reflect.Type;
import java.sql.PreparedStatement;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.generic.GenericType;
import org.jdbi.v3.core.qualifier.QualifiedType;
import org.jdbi.v3.core.spi.JdbiPlugin;
import org.jdbi.v3.core.statement.StatementContext;
import org.jdbi.v3.core.statement.StatementCustomizer;

/**
 * Makes Jdbi bind and map {@link Compressed} values, and the types registered with {@link
 * #withType}. All other types are untouched. It is immutable.
 *
 * <pre>{@code
 * Jdbi jdbi =
 *     Jdbi.create(dataSource)
 *         .installPlugin(new SqlObjectPlugin())
 *         .installPlugin(BlobpressPlugin.create(press));
 * }</pre>
 *
 * <p>It uses standard JDBC only. A value that fails throws a {@link BlobpressException}; on
 * reading, that names the column.
 */
public final class BlobpressPlugin implements JdbiPlugin {
  private final Blobpress press;
  private final Map<Type, String> registered;
  private final boolean strictKotlin;

  private BlobpressPlugin(Blobpress press, Map<Type, String> registered, boolean strictKotlin) {
    this.press = press;
    this.registered = registered;
    this.strictKotlin = strictKotlin;
  }

  /** Returns a plugin with the default settings. */
  public static BlobpressPlugin create() {
    return create(Blobpress.builder().build());
  }

  /** Returns a plugin with the profiles and dictionaries of {@code press}. */
  public static BlobpressPlugin create(Blobpress press) {
    return new BlobpressPlugin(requireNonNull(press, "press"), Map.of(), false);
  }

  /**
   * Returns {@code @Compressed(profile)} as a value, for {@link QualifiedType#with(Annotation...)}.
   */
  public static Compressed qualifier(String profile) {
    return new CompressedLiteral(requireNonNull(profile, "profile"));
  }

  /** Like {@link #withType(Class, String)}, in the default profile. */
  public BlobpressPlugin withType(Class<?> type) {
    return withType(type, Blobpress.DEFAULT_PROFILE);
  }

  /**
   * Returns a plugin that also compresses every value of a class and its subclasses, with no
   * annotation.
   *
   * @throws IllegalArgumentException if the class is registered already, or is one that ordinary
   *     columns use, such as {@code String}
   */
  public BlobpressPlugin withType(Class<?> type, String profile) {
    String home = type.getPackageName();
    if (Set.of("java.lang", "java.math", "java.time").contains(home)
        || type == UUID.class
        || type == Optional.class) {
      throw new IllegalArgumentException(
          "registering "
              + type.getTypeName()
              + " would compress ordinary columns too; mark the values with @Compressed");
    }
    return register(type, profile);
  }

  /** Like {@link #withType(Class, String)}, for exactly this generic type. */
  public BlobpressPlugin withType(GenericType<?> type, String profile) {
    return type.getType() instanceof Class<?> plain
        ? withType(plain, profile)
        : register(type.getType(), profile);
  }

  /**
   * Returns a plugin that throws where {@code map(KotlinMapper(...))} would give a member a
   * compressed value as it is stored. That mapper hides its class, so the plugin cannot see a
   * {@code @get:Compressed} there, and by default only warns.
   */
  public BlobpressPlugin strictKotlin() {
    return new BlobpressPlugin(press, registered, true);
  }

  private BlobpressPlugin register(Type type, String profile) {
    Map<Type, String> types = new LinkedHashMap<>(registered);
    if (types.put(type, press.profile(profile).name()) != null) {
      throw new IllegalArgumentException(type.getTypeName() + " is registered twice");
    }
    return new BlobpressPlugin(press, types, strictKotlin);
  }

  @Override
  public void customizeJdbi(Jdbi jdbi) {
    Targets targets = new Targets(press, registered);
    jdbi.registerArgument(new CompressedArgumentFactory(targets));
    jdbi.registerColumnMapper(new CompressedColumnMapperFactory(targets));
    jdbi.addCustomizer(
        new StatementCustomizer() {
          @Override
          public void beforeBinding(PreparedStatement statement, StatementContext context) {
            BatchQualifiers.join(context);
          }
        });
    try {
      OidWrites.explainIn(jdbi);
    } catch (LinkageError olderJdbi) {
      // The driver's own message has to do.
    }
    Warnings warnings = new Warnings();
    try {
      OverlookedMembers.install(jdbi, press, Compressed.class, warnings::once, strictKotlin);
    } catch (ReflectiveOperationException e) {
      warnings.once(
          "with this Jdbi, the plugin cannot find a @Compressed that Jdbi overlooks (%s); put it on each getter or accessor and each constructor parameter"
              .formatted(e));
    }
  }
}
