package org.relaxmap.service.platform;

import static java.util.Objects.requireNonNull;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.SchedulerClient;
import com.github.kagkarlsson.scheduler.event.ExecutionChain;
import com.github.kagkarlsson.scheduler.task.CompletionHandler;
import com.github.kagkarlsson.scheduler.task.ExecutionContext;
import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.TaskInstance;
import com.github.kagkarlsson.scheduler.task.helper.RecurringTask;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;

/**
 * Runs every {@link Task} bean, such as deliveries and clean-up, in every process whatever its roles. To schedule one,
 * inject {@link SchedulerClient}: it joins the caller's transaction.
 */
@Configuration(proxyBeanMethods = false)
class BackgroundTasks implements SmartLifecycle {
    private static final int THREADS = 8;

    private final DataSource database;
    private final ObjectProvider<Task<?>> tasks;
    private final Schedulers schedulers;
    private final Schema schema;
    private volatile @Nullable Scheduler scheduler;

    BackgroundTasks(DataSource database, ObjectProvider<Task<?>> tasks, Schedulers schedulers, Schema schema) {
        this.schema = schema;
        this.schedulers = schedulers;
        this.database = database;
        this.tasks = tasks;
    }

    /** Knows no tasks, so that a task may itself depend on it. */
    @Bean
    SchedulerClient schedulerClient() {
        return SchedulerClient.Builder.create(new TransactionAwareDataSourceProxy(database))
                .build();
    }

    @Override
    public void start() {
        List<Task<?>> once = new ArrayList<>();
        List<RecurringTask<?>> recurring = new ArrayList<>();
        for (Task<?> task : tasks) {
            if (task instanceof RecurringTask<?> repeated) {
                recurring.add(repeated);
            } else {
                once.add(task);
            }
        }
        Scheduler started = schedulers
                .builder(database, once, THREADS)
                .startTasks(recurring)
                .addExecutionInterceptor(this::unlessOutdated)
                .build();
        scheduler = started;
        started.start();
    }

    /** Leaves the task, and all later ones, to the version that has migrated the database. */
    private CompletionHandler<?> unlessOutdated(TaskInstance<?> task, ExecutionContext context, ExecutionChain chain) {
        if (!schema.hasOutgrownUs()) {
            return chain.proceed(task, context);
        }
        requireNonNull(scheduler).pause();
        return (complete, row) -> row.reschedule(complete, Instant.now());
    }

    @Override
    public void stop() {
        requireNonNull(scheduler).stop();
        scheduler = null;
    }

    @Override
    public boolean isRunning() {
        return scheduler != null;
    }
}
