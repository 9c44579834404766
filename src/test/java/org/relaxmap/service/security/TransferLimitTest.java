package org.relaxmap.service.security;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.ServletException;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.service.web.ApiException;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;

class TransferLimitTest {
    private static final int TRIED = 20;

    private final TransferLimit limit = new TransferLimit(8);
    private int admitted;

    /** Begins each request while those before it are still under way. */
    private void pileUp(String path, int more) throws ServletException, IOException {
        var request = new MockHttpServletRequest("GET", path);
        request.setServletPath(path);
        try {
            limit.doFilter(request, new MockHttpServletResponse(), (_, _) -> {
                admitted++;
                if (more > 1) {
                    pileUp(path, more - 1);
                }
            });
        } catch (ApiException refusal) {
            assertThat(refusal.status()).isEqualTo(429);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "/api/v1/jobs/1/results/T1map.nii.gz, 4",
        "/api/v1/jobs/1/exports/dicom.zip, 4",
        "/js/main.js, 4",
        "/api/v1/jobs/1, 20",
        "/actuator/health/liveness, 20"
    })
    void oneCallersDownloadsGetHalfTheRoomAndGiveItBack(String path, int atOnce) throws Exception {
        pileUp(path, TRIED);
        pileUp(path, TRIED);

        assertThat(admitted).isEqualTo(2 * atOnce);
    }
}
