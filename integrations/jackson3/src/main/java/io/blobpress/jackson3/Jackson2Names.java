package io.blobpress.jackson3;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.AccessorNamingStrategy;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedField;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.introspect.DefaultAccessorNamingStrategy;

/**
 * Names properties as Jackson 2 does: {@code getURL()} is {@code url}, not {@code URL}. With
 * another name, one version would skip the other's property as unknown.
 */
final class Jackson2Names extends AccessorNamingStrategy.Provider {
  private static final long serialVersionUID = 1L;
  private static final AccessorNamingStrategy.Provider STANDARD =
      new DefaultAccessorNamingStrategy.Provider().withFirstCharAcceptance(true, true);

  @Override
  public AccessorNamingStrategy forPOJO(MapperConfig<?> config, AnnotatedClass type) {
    return new LowerCaseStart(STANDARD.forPOJO(config, type));
  }

  @Override
  public AccessorNamingStrategy forBuilder(
      MapperConfig<?> config, AnnotatedClass builder, BeanDescription built) {
    return new LowerCaseStart(STANDARD.forBuilder(config, builder, built));
  }

  @Override
  public AccessorNamingStrategy forRecord(MapperConfig<?> config, AnnotatedClass type) {
    return new LowerCaseStart(STANDARD.forRecord(config, type));
  }

  private static final class LowerCaseStart extends AccessorNamingStrategy {
    private final AccessorNamingStrategy standard;

    LowerCaseStart(AccessorNamingStrategy standard) {
      this.standard = standard;
    }

    @Override
    public @Nullable String findNameForIsGetter(AnnotatedMethod method, String name) {
      return lower(standard.findNameForIsGetter(method, name));
    }

    @Override
    public @Nullable String findNameForRegularGetter(AnnotatedMethod method, String name) {
      String found = standard.findNameForRegularGetter(method, name);
      return name.equals(found) ? name : lower(found); // A record's component keeps its name.
    }

    @Override
    public @Nullable String findNameForMutator(AnnotatedMethod method, String name) {
      return lower(standard.findNameForMutator(method, name));
    }

    @Override
    public String modifyFieldName(AnnotatedField field, String name) {
      return standard.modifyFieldName(field, name);
    }

    private static @Nullable String lower(@Nullable String name) {
      if (name == null) {
        return null;
      }
      char[] letters = name.toCharArray();
      for (int i = 0; i < letters.length && letters[i] != Character.toLowerCase(letters[i]); i++) {
        letters[i] = Character.toLowerCase(letters[i]);
      }
      return new String(letters);
    }
  }
}
