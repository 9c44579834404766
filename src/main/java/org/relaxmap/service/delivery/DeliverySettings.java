package org.relaxmap.service.delivery;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.relaxmap.service.platform.BadSettingException;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** The receivers that the operator has named, and how long to try them. application.yaml describes each setting. */
@ConfigurationProperties("relaxmap.delivery")
record DeliverySettings(
        @DefaultValue Map<String, Destination> destinations,
        @DefaultValue Map<String, Hook> webhooks,
        Duration timeout,
        Duration firstRetry,
        Duration longestRetry,
        Duration giveUpAfter) {

    private static final Pattern RECEIVER_VARIABLE = Pattern.compile(
            "RELAXMAP_DELIVERY_(DESTINATIONS_%1$s_(URL|CLIENTS|AUTHORIZATION|CALLING_AE_TITLE)|WEBHOOKS_%1$s_(URL|CLIENTS|SECRET))"
                    .formatted("[A-Za-z0-9]+"));

    record Destination(
            @DefaultValue("") String url,
            @DefaultValue List<String> clients,
            @DefaultValue("") String authorization,
            @DefaultValue("RELAXMAP") String callingAeTitle) {
        @Override
        public String toString() {
            return "Destination[withheld]";
        }
    }

    record Hook(
            @DefaultValue("") String url,
            @DefaultValue List<String> clients,
            @DefaultValue List<String> secret) {
        @Override
        public String toString() {
            return "Hook[withheld]";
        }
    }

    DeliverySettings {
        BadSettingException.requirePositive(timeout.toMillis(), "RELAXMAP_DELIVERY_TIMEOUT");
        BadSettingException.requirePositive(firstRetry.toMillis(), "RELAXMAP_DELIVERY_FIRST_RETRY");
        BadSettingException.requirePositive(longestRetry.toMillis(), "RELAXMAP_DELIVERY_LONGEST_RETRY");
        BadSettingException.requirePositive(giveUpAfter.toMillis(), "RELAXMAP_DELIVERY_GIVE_UP_AFTER");
    }

    /** Spring passes over a variable that it cannot place, which would leave a receiver missing or half set up. */
    static void requireKnown(Set<String> variables) {
        for (String variable : variables) {
            if (variable.matches("RELAXMAP_DELIVERY_(DESTINATION|WEBHOOK).*")
                    && !RECEIVER_VARIABLE.matcher(variable).matches()) {
                throw new BadSettingException(variable + " is not a setting. A receiver's name holds only letters and "
                        + "digits; docs/integration.md lists what may follow it.");
            }
        }
    }

    /**
     * The wait before the next attempt. It grows with the time already spent trying, so it doubles; the jitter keeps
     * the deliveries that one outage held up from returning together.
     */
    Duration backOff(Duration tried) {
        long millis = Math.min(firstRetry.plus(tried).toMillis(), longestRetry.toMillis());
        return Duration.ofMillis((long) (millis * ThreadLocalRandom.current().nextDouble(0.8, 1)));
    }

    @Override
    public String toString() {
        return "DeliverySettings[withheld]";
    }
}
