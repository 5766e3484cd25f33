package io.blobpress.testing;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;

/** Turns a {@link DatabaseTest} into one run for each of its engines. */
final class DatabaseExtension implements TestTemplateInvocationContextProvider {
  /** Names of engines, with commas between them. Blank selects all. */
  private static final String SELECTED = System.getenv().getOrDefault("BLOBPRESS_TEST_ENGINES", "");

  @Override
  public boolean supportsTestTemplate(ExtensionContext context) {
    return true;
  }

  @Override
  public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(
      ExtensionContext context) {
    DatabaseTest test = context.getRequiredTestMethod().getAnnotation(DatabaseTest.class);
    Engine[] named = requireNonNull(test).value();
    return Arrays.stream(named.length == 0 ? Engine.values() : named)
        .filter(engine -> !List.of(test.except()).contains(engine))
        .filter(DatabaseExtension::isSelected)
        .map(Run::new);
  }

  @Override
  public boolean mayReturnZeroTestTemplateInvocationContexts(ExtensionContext context) {
    return !SELECTED.isBlank();
  }

  private static boolean isSelected(Engine engine) {
    return SELECTED.isBlank()
        || Arrays.stream(SELECTED.split(","))
            .map(name -> Engine.valueOf(name.strip()))
            .toList()
            .contains(engine);
  }

  private record Run(Engine engine) implements TestTemplateInvocationContext, ParameterResolver {
    @Override
    public String getDisplayName(int invocationIndex) {
      return engine.name();
    }

    @Override
    public List<Extension> getAdditionalExtensions() {
      return List.of(this, (BeforeEachCallback) this::database);
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == TestDatabase.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return database(context);
    }

    /** First called before the test, where a missing server counts as a skip, not an error. */
    private TestDatabase database(ExtensionContext context) {
      Servers servers =
          context
              .getRoot()
              .getStore(Namespace.GLOBAL)
              .computeIfAbsent(Servers.class, key -> new Servers(), Servers.class);
      return context
          .getStore(Namespace.GLOBAL)
          .computeIfAbsent(engine, key -> TestDatabase.create(engine, servers), TestDatabase.class);
    }
  }
}
