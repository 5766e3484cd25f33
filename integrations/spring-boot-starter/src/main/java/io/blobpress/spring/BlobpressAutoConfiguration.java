package io.blobpress.spring;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressListener;
import io.blobpress.hibernate.BlobpressSettings;
import io.blobpress.jdbi.BlobpressPlugin;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.jdbi.v3.core.Jdbi;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.orm.jpa.AbstractEntityManagerFactoryBean;

/** Makes a {@link Blobpress} bean from properties, and hands it to Hibernate and Jdbi. */
@AutoConfiguration
@EnableConfigurationProperties(BlobpressProperties.class)
@Import(HealthConfiguration.class)
public final class BlobpressAutoConfiguration {
  BlobpressAutoConfiguration() {}

  @Bean
  @ConditionalOnMissingBean
  Blobpress blobpress(
      BlobpressProperties properties,
      ObjectProvider<BlobpressCustomizer> customizers,
      ObjectProvider<BlobpressListener> listeners,
      ApplicationContext context) {
    Blobpress.Builder builder = Blobpress.builder();
    new PropertyGroup("blobpress")
        .set(
            "max-value-size",
            properties.getMaxValueSize(),
            size -> builder.maxValueSize(PropertyGroup.bytes(size)));
    ProfileSetup profiles =
        new ProfileSetup(
            properties,
            new Serializers(context, context.getClassLoader(), properties.getJacksonVersion()));
    DictionarySetup dictionaries = new DictionarySetup(properties.getDictionaries(), context);
    dictionaries.apply(builder);
    profiles.applyDefaults(builder);
    listeners.orderedStream().forEach(builder::listener);
    customizers.orderedStream().forEach(customizer -> customizer.customize(builder));
    profiles.applyProfiles(builder);
    dictionaries.migrate();
    return builder.build();
  }

  /** Runs after the application's migrations, which may be what creates the library's tables. */
  @Bean
  SmartInitializingSingleton blobpressSqlFunctions(
      BlobpressProperties properties, ApplicationContext context) {
    return () -> {
      if (properties.isSqlFunctions()) {
        new DictionarySetup(properties.getDictionaries(), context).installFunctions();
      }
    };
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(
      value = AbstractEntityManagerFactoryBean.class,
      name = "org.hibernate.SessionFactory")
  static class ForHibernate {
    /** Unlike Boot's customizer, this also reaches the factories that an application defines. */
    @Bean
    static BeanPostProcessor blobpressHibernateWiring(ObjectProvider<Blobpress> press) {
      return new BeanPostProcessor() {
        @Override
        public Object postProcessBeforeInitialization(Object bean, String name) {
          if (bean instanceof AbstractEntityManagerFactoryBean factory) {
            factory
                .getJpaPropertyMap()
                .computeIfAbsent(BlobpressSettings.INSTANCE, key -> press.getObject());
          }
          return bean;
        }
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(Jdbi.class)
  static class ForJdbi {
    @Bean
    @ConditionalOnMissingBean
    BlobpressPlugin blobpressPlugin(Blobpress press) {
      return BlobpressPlugin.create(press);
    }

    @Bean
    static BeanPostProcessor blobpressJdbiWiring(ObjectProvider<BlobpressPlugin> plugin) {
      return new BeanPostProcessor() {
        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
          return bean instanceof Jdbi jdbi ? jdbi.installPlugin(plugin.getObject()) : bean;
        }
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(MeterBinder.class)
  static class ForMicrometer {
    @Bean
    BlobpressMeters blobpressMeters() {
      return new BlobpressMeters();
    }
  }
}
