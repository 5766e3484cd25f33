package io.blobpress.spring;

import static io.blobpress.spring.PropertyGroup.require;
import static java.util.Objects.requireNonNullElse;

import io.blobpress.Blobpress;
import io.blobpress.ProfileBuilder;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns properties into the defaults and the profiles of a builder. */
record ProfileSetup(BlobpressProperties defaults, Serializers serializers) {
  private static final int WRITES_PER_CHECK = 1000;
  private static final Duration MIN_INTERVAL = Duration.ofHours(1);

  void applyDefaults(Blobpress.Builder builder) {
    PropertyGroup group = new PropertyGroup("blobpress");
    // A step of its own: a codec that has no dictionaries may inherit training, but not ask for it.
    builder.defaults(
        profile -> {
          profile.serializer(serializers.own());
          if (defaults.getStrictObjects() == null) {
            profile.strictObjects();
          }
          if (trainsByDefault()) {
            profile.autoTrain();
            tuneTraining(defaults, group, profile);
          }
        });
    group.complete(() -> builder.defaults(profile -> apply(defaults, group, profile)));
  }

  void applyProfiles(Blobpress.Builder builder) {
    defaults
        .getProfiles()
        .forEach(
            (name, own) -> {
              PropertyGroup group = new PropertyGroup("blobpress.profiles." + name);
              requireNothingTurnedOff(own, group);
              group.complete(() -> builder.profile(name, profile -> applyOwn(own, group, profile)));
            });
  }

  private void applyOwn(ProfileProperties own, PropertyGroup group, ProfileBuilder profile) {
    apply(own, group, profile);
    if (requireNonNullElse(own.getAutoTrain().getEnabled(), trainsByDefault())) {
      tuneTraining(own, group, profile);
    }
  }

  private void apply(ProfileProperties own, PropertyGroup group, ProfileBuilder profile) {
    group.set("codec", own.getCodec(), profile::codec);
    group.set("level", own.getLevel(), profile::level);
    group.set(
        "write-rarely",
        on(own.getWriteRarely()),
        yes -> {
          require(
              own.getCodec() == null && own.getLevel() == null,
              "it sets the codec and the level; remove it, or those");
          profile.writeRarely();
        });
    group.set("min-size", own.getMinSize(), size -> profile.minSize(PropertyGroup.bytes(size)));
    group.set("min-savings", own.getMinSavings(), profile::minSavings);
    group.set("strict-objects", on(own.getStrictObjects()), yes -> profile.strictObjects());
    group.set(
        "use-application-mapper",
        own.getUseApplicationMapper(),
        use -> profile.serializer(use ? serializers.ofApplication() : serializers.own()));
    group.set("write", own.getWrite(), profile::write);
    group.set(
        "write-base64",
        own.getWriteBase64(),
        format -> {
          require(own.getWrite() == null, "write is set too; remove one of the two");
          profile.writeBase64(format);
        });
    group.set("read", own.getRead(), formats -> profile.read(Set.copyOf(formats)));
    group.set("read-wrapped", own.getReadWrapped(), all -> all.forEach(profile::readWrapped));
    group.set(
        "read-prefix",
        own.getReadPrefix(),
        hex -> profile.readPrefix(HexFormat.of().parseHex(hex)));
    group.set("read-base64", on(own.getReadBase64()), yes -> profile.readBase64());
    group.set("charset", own.getCharset(), profile::charset);
    group.set("text-column", on(own.getTextColumn()), yes -> profile.textColumn());
    group.set(
        "without-dictionary", on(own.getWithoutDictionary()), yes -> profile.withoutDictionary());
    group.set(
        "auto-train.enabled",
        on(own.getAutoTrain().getEnabled()),
        yes -> {
          require(
              defaults.getDictionaries().isEnabled(),
              "training needs blobpress.dictionaries.enabled=true");
          profile.autoTrain(writesPerCheck(own), minInterval(own));
        });
  }

  private void tuneTraining(ProfileProperties own, PropertyGroup group, ProfileBuilder profile) {
    group.set(
        "auto-train.writes-per-check",
        own.getAutoTrain().getWritesPerCheck(),
        writes -> profile.autoTrain(writes, MIN_INTERVAL));
    group.set(
        "auto-train.min-interval",
        own.getAutoTrain().getWritesPerCheck() == null
            ? own.getAutoTrain().getMinInterval()
            : minInterval(own),
        interval -> profile.autoTrain(writesPerCheck(own), interval));
  }

  private int writesPerCheck(ProfileProperties own) {
    return inherited(own, ProfileProperties.AutoTrain::getWritesPerCheck, WRITES_PER_CHECK);
  }

  private Duration minInterval(ProfileProperties own) {
    return inherited(own, ProfileProperties.AutoTrain::getMinInterval, MIN_INTERVAL);
  }

  private <T> T inherited(
      ProfileProperties own, Function<ProfileProperties.AutoTrain, @Nullable T> setting, T usual) {
    return requireNonNullElse(
        setting.apply(own.getAutoTrain()),
        requireNonNullElse(setting.apply(defaults.getAutoTrain()), usual));
  }

  private boolean trainsByDefault() {
    return defaults.getDictionaries().isEnabled()
        && requireNonNullElse(defaults.getAutoTrain().getEnabled(), true);
  }

  /** A profile's builder can turn these on, but not off again. */
  private void requireNothingTurnedOff(ProfileProperties own, PropertyGroup group) {
    boolean strict = requireNonNullElse(defaults.getStrictObjects(), true);
    keptOn(group, "strict-objects", own.getStrictObjects(), strict);
    keptOn(group, "auto-train.enabled", own.getAutoTrain().getEnabled(), trainsByDefault());
    keptOn(group, "write-rarely", own.getWriteRarely(), defaults.getWriteRarely());
    keptOn(group, "read-base64", own.getReadBase64(), defaults.getReadBase64());
    keptOn(group, "text-column", own.getTextColumn(), defaults.getTextColumn());
    keptOn(
        group, "without-dictionary", own.getWithoutDictionary(), defaults.getWithoutDictionary());
  }

  private static void keptOn(
      PropertyGroup group, String name, @Nullable Boolean own, @Nullable Boolean inherited) {
    if (own != null && !own && on(inherited) != null) {
      throw group.invalid(
          name,
          false,
          "a profile cannot turn off what it inherits; set blobpress.%s=false, and turn it on in the profiles that need it"
              .formatted(name));
    }
  }

  private static @Nullable Boolean on(@Nullable Boolean flag) {
    return (flag != null && flag) ? flag : null;
  }
}
