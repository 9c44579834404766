package org.relaxmap.service.platform;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Gauges that are read from the database, and so are the same in every process. */
@Component
public record SqlGauges(MeterRegistry registry, JdbcClient sql) {
    /** @param query what follows {@code select}, for one number */
    public void add(String name, String description, String query) {
        Gauge.builder(name, () -> sql.sql("select " + query).query(Double.class).single())
                .description(description)
                .register(registry);
    }
}
