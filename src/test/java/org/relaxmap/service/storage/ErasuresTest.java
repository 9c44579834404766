package org.relaxmap.service.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayInputStream;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.relaxmap.service.TestService;
import org.springframework.jdbc.core.simple.JdbcClient;

class ErasuresTest {
    @Test
    void bytesThatArriveJustAfterTheirErasureAreErasedToo() {
        TestService service = TestService.shared();
        var paired = (PairedStorage) service.bean(Storage.class);
        JdbcClient sql = service.bean(JdbcClient.class);
        String prefix = "jobs/" + UUID.randomUUID() + "/";
        String key = prefix + "inputs/0";
        // The writer ends after the store has erased nothing, and before the eraser has noted that it is done.
        var overtaken = (Storage) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Storage.class}, (_, method, arguments) -> {
                    method.invoke(paired, arguments);
                    paired.store().write(key, new ByteArrayInputStream(new byte[1]));
                    assertThat(paired.list(prefix)).hasSize(1);
                    assertThatThrownBy(() -> paired.unclaimed().renew(key)).hasMessageContaining("given up");
                    return null;
                });
        // Not due, so that the service's own eraser keeps out of it until then.
        sql.sql("insert into erasure (target, due_at) values (?, 'infinity')")
                .param(key)
                .update();

        new Erasures(sql, overtaken, paired.unclaimed()).carryOut(prefix);

        await().atMost(Duration.ofMinutes(1))
                .until(() -> paired.list(prefix).findAny().isEmpty());
    }
}
