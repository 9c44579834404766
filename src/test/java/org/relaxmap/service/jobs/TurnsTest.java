package org.relaxmap.service.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.relaxmap.service.Api;
import org.relaxmap.service.Script;
import org.relaxmap.service.TestService;

/** Several clients before a worker that runs one job at a time, and is busy with the first client's. */
class TurnsTest {
    private static TestService service;

    private final Api busy = service.newClient();
    private final Api other = service.newClient();
    private final Script blocker = new Script().held();
    private final String blocking = busy.start(blocker.form());
    private final List<String> ran = new CopyOnWriteArrayList<>();

    @BeforeAll
    static void start() {
        service = TestService.start(Map.of("relaxmap.worker.jobs", "1", "relaxmap.limits.priority-clients", "ward"));
    }

    @AfterAll
    static void stop() {
        service.close();
    }

    private String submit(Api client, String name, int priority) {
        return client.start(new Script().endingWith(() -> ran.add(name)).form().text("priority", "" + priority));
    }

    private static int place(Api client, String job) {
        return client.get(job).json().get("queuePosition").asInt();
    }

    private static String adminPath(String job) {
        return job.replace("/jobs/", "/admin/jobs/") + "/cancel";
    }

    @Test
    void clientsTakeTurnsAndOnlyAGrantedPriorityGoesBeforeThat() {
        busy.await(blocking, "running");
        Api ward = service.client("ward");
        submit(busy, "busy 2", 99);
        String last = submit(busy, "busy 4", 0);
        submit(busy, "busy 3", 99);
        String top = submit(busy, "busy 1", 100);
        submit(other, "other 2", -100);
        String first = submit(other, "other 1", -1);
        String urgent = submit(ward, "urgent", 1);
        String idle = submit(ward, "idle", -1);

        assertThat(List.of(place(ward, urgent), place(other, first), place(busy, top), place(busy, last)))
                .containsExactly(1, 2, 3, 7);

        blocker.release();
        ward.await(idle, "succeeded");
        assertThat(ran).containsExactly("urgent", "other 1", "busy 1", "other 2", "busy 2", "busy 3", "busy 4", "idle");
    }

    @Test
    void theAdministratorCancelsOneJobOrAClientsAndSeesNothingOfThem() {
        busy.await(blocking, "running");
        Api admin = service.admin();
        List<String> flood = new ArrayList<>();
        for (int i = 0; i < 40; i++) {
            flood.add(submit(busy, "flood", 100));
        }
        String innocent = submit(other, "innocent", 0);
        assertThat(place(other, innocent)).isOne();

        assertThat(admin.post(adminPath(flood.getFirst())).expect(200).text()).isEqualTo("{\"cancelled\":1}");
        assertThat(admin.post(adminPath(flood.getFirst())).expect(200).text()).isEqualTo("{\"cancelled\":0}");
        String all = "/api/v1/admin/jobs/cancel";
        admin.postJson(all, "{}").expectProblem(400, "bad-request");
        String client = "{\"client\": \"" + busy.name() + '"';
        admin.postJson(all, client + ", \"state\": \"succeeded\"}").expectProblem(400, "bad-request");
        assertThat(admin.postJson(all, client + ", \"state\": \"queued\"}").text())
                .isEqualTo("{\"cancelled\":39}");
        busy.await(blocking, "running");
        assertThat(admin.postJson(all, client + "}").text()).isEqualTo("{\"cancelled\":1}");

        other.await(innocent, "succeeded");
        assertThat(ran).containsExactly("innocent");
        assertThat(busy.await(blocking, "cancelled").get("warnings").toString()).contains("administrator cancelled");
        admin.post(adminPath(innocent)).expectProblem(409, "job-already-ended");
        admin.post(adminPath("/api/v1/jobs/" + UUID.randomUUID())).expectProblem(404, "not-found");
        assertThat(admin.get("/api/v1/audit?subject=" + blocking.substring(blocking.lastIndexOf('/') + 1))
                        .json()
                        .at("/items/0")
                        .toString())
                .contains("\"client\":\"admin\"", "job.cancel");
    }
}
