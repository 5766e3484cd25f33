package io.blobpress.spring;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.boot.actuate.autoconfigure.health.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The health indicator, twice, since its classes have other names in Boot 4. */
@Configuration(proxyBeanMethods = false)
class HealthConfiguration {
  private record Report(String status, Map<String, Object> details) {
    static Report of(Blobpress press, BlobpressProperties properties) {
      Map<String, Object> details = new LinkedHashMap<>();
      if (properties.getDictionaries().isEnabled()) {
        try {
          press.dictionaries().refresh();
        } catch (BlobpressException e) {
          details.put("error", e.getMessage());
        }
      }
      Map<String, Object> profiles = new TreeMap<>();
      press
          .stats()
          .forEach(
              (name, stats) ->
                  profiles.put(
                      name,
                      Map.of(
                          "dictionary", press.dictionaries().activeId(name).orElse("none"),
                          "ratio", stats.written().ratio(),
                          "failures", stats.failures())));
      details.put("profiles", profiles);
      return new Report(details.containsKey("error") ? "DOWN" : "UP", details);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass({HealthIndicator.class, ConditionalOnEnabledHealthIndicator.class})
  static class OnBoot3 {
    @Bean
    @ConditionalOnEnabledHealthIndicator("blobpress")
    @ConditionalOnMissingBean(name = "blobpressHealthIndicator")
    HealthIndicator blobpressHealthIndicator(Blobpress press, BlobpressProperties properties) {
      return () -> {
        Report report = Report.of(press, properties);
        return Health.status(report.status()).withDetails(report.details()).build();
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(org.springframework.boot.health.contributor.HealthIndicator.class)
  @ConditionalOnMissingClass("org.springframework.boot.actuate.health.HealthIndicator")
  static class OnBoot4 {
    @Bean
    @org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator(
        "blobpress")
    @ConditionalOnMissingBean(name = "blobpressHealthIndicator")
    org.springframework.boot.health.contributor.HealthIndicator blobpressHealthIndicator(
        Blobpress press, BlobpressProperties properties) {
      return () -> {
        Report report = Report.of(press, properties);
        return org.springframework.boot.health.contributor.Health.status(report.status())
            .withDetails(report.details())
            .build();
      };
    }
  }
}
