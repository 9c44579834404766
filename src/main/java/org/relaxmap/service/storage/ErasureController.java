package org.relaxmap.service.storage;

import java.util.List;
import org.relaxmap.service.security.Client;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
record ErasureController(Erasures erasures) {
    @GetMapping("/api/v1/erasures")
    List<Erasures.Pending> pending(Client client) {
        return erasures.visibleTo(client);
    }
}
