package org.relaxmap.service.platform;

import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableBeanFactory;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;

@Configuration(proxyBeanMethods = false)
class DatabaseConfiguration {
    /** Started only if the pool asks for it, and then stopped after the pool. */
    @Bean
    @Lazy
    EmbeddedDatabase embeddedDatabase(DataFolder data, DatabaseSettings settings) throws IOException {
        return EmbeddedDatabase.start(data.path(), PostgresPrograms.named(settings.programs()));
    }

    @Bean
    HikariDataSource dataSource(DatabaseSettings settings, ConfigurableBeanFactory beans) {
        var pool = new HikariDataSource();
        if (settings.embedded()) {
            EmbeddedDatabase embedded = beans.getBean(EmbeddedDatabase.class);
            beans.registerDependentBean("embeddedDatabase", "dataSource");
            pool.setJdbcUrl(embedded.url());
            pool.setUsername(EmbeddedDatabase.USER);
            pool.setPassword(embedded.password());
        } else {
            pool.setJdbcUrl(settings.url());
            pool.setUsername(settings.user().isEmpty() ? null : settings.user());
            pool.setPassword(settings.password().isEmpty() ? null : settings.password());
        }
        pool.setPoolName("database");
        pool.setMaximumPoolSize(settings.connections());
        pool.setConnectionTimeout(5_000);
        pool.setValidationTimeout(2_000);
        pool.setExceptionOverride(new Failover(pool));
        // Behind a pooler in transaction mode, nothing outlasts a transaction: no prepared statement, setting or lock.
        pool.addDataSourceProperty("prepareThreshold", "0");
        // The server's details quote rows, and rows name patients.
        pool.addDataSourceProperty("logServerErrorDetail", "false");
        pool.addDataSourceProperty("tcpKeepAlive", "true");
        pool.addDataSourceProperty("socketTimeout", "300");
        pool.addDataSourceProperty("ApplicationName", "relaxmap");
        return pool;
    }

    /** A process that freezes inside a transaction must not keep its job locked from the worker that takes over. */
    @Bean
    TransactionExecutionListener idleLimit(DataSource database) {
        JdbcClient sql = JdbcClient.create(database);
        return new TransactionExecutionListener() {
            @Override
            public void afterBegin(TransactionExecution transaction, @Nullable Throwable failure) {
                try {
                    if (failure == null && !transaction.isReadOnly()) {
                        sql.sql("set local idle_in_transaction_session_timeout = '10s'")
                                .update();
                    }
                } catch (DataAccessException e) {
                    // Thrown from here, it would leave the transaction open. Its next statement fails in the same way.
                }
            }
        };
    }

    /** Ready means able to take work. The write changes no row, but a standby refuses it. */
    @Bean
    HealthIndicator dbHealthIndicator(JdbcClient sql, Schema schema) {
        return () -> {
            try {
                sql.sql("update installation set id = id where false").update();
                return (schema.hasOutgrownUs() ? Health.outOfService() : Health.up()).build();
            } catch (DataAccessException e) {
                return Health.down().build();
            }
        };
    }
}
