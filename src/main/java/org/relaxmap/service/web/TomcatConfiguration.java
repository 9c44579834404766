package org.relaxmap.service.web;

import java.time.Duration;
import org.apache.catalina.Lifecycle;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.core.StandardHost;
import org.apache.catalina.valves.ErrorReportValve;
import org.apache.coyote.AbstractProtocol;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
class TomcatConfiguration {
    private static final int THREADS_FOR_QUICK_REQUESTS = 200;

    @Bean
    WebServerFactoryCustomizer<TomcatServletWebServerFactory> tomcat(
            @Value("${relaxmap.limits.transfers}") int transfers, @Value("${relaxmap.limits.stall}") Duration stall) {
        return factory -> {
            factory.addConnectorCustomizers(connector -> {
                var protocol = (AbstractProtocol<?>) connector.getProtocolHandler();
                protocol.setMaxThreads(transfers + SlowSenders.MAX_DISCARDING + THREADS_FOR_QUICK_REQUESTS);
                protocol.setConnectionTimeout(Math.toIntExact(stall.toMillis()));
                // The connector makes its own adapter as it is initialised.
                connector.addLifecycleListener(event -> {
                    if (event.getType().equals(Lifecycle.AFTER_INIT_EVENT)) {
                        protocol.setAdapter(new SlowSenders(connector, stall));
                    }
                });
            });
            // A client that asks first is then refused before it sends gigabytes.
            factory.addConnectorCustomizers(connector -> connector.setProperty("continueResponseTiming", "onRead"));
            factory.addContextCustomizers(context -> {
                var host = (StandardHost) context.getParent();
                host.setErrorReportValveClass(ProblemValve.class.getName());
                host.getPipeline().addValve(new ProblemValve());
            });
        };
    }

    /** Turns what Tomcat itself refuses, such as a malformed URL, into a problem in place of its HTML page. */
    private static final class ProblemValve extends ErrorReportValve {
        @Override
        protected void report(Request request, Response response, @Nullable Throwable failure) {
            if (response.getStatus() >= 400 && response.getContentWritten() == 0 && response.setErrorReported()) {
                Problems.send(request, response, Refusals.ofStatus(response.getStatus()));
            }
        }
    }
}
