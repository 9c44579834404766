package org.relaxmap.service.security;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.platform.Roles;
import org.relaxmap.service.web.ApiException;
import org.relaxmap.service.web.Problems;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.web.AuthenticationEntryPoint;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.AccessDeniedHandler;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.filter.CorsFilter;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

@Configuration(proxyBeanMethods = false)
class SecurityConfiguration implements WebMvcConfigurer {
    /** NiiVue's font is a data: image. With no trusted type allowed, no script can turn a string into markup. */
    private static final String CONTENT_SECURITY_POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; "
            + "connect-src 'self'; img-src 'self' blob: data:; base-uri 'none'; form-action 'none'; "
            + "frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";

    @Bean
    SecurityFilterChain filterChain(
            HttpSecurity http,
            Credentials credentials,
            Roles roles,
            Limits limits,
            Cors cors,
            @Value("${relaxmap.metrics.open}") boolean openMetrics) {
        AuthenticationEntryPoint unauthorized = (request, response, _) -> {
            response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
            Problems.send(
                    request,
                    response,
                    new ApiException(
                            401,
                            "unauthorized",
                            "Send a valid key or token in the header 'Authorization: Bearer <key>'."));
        };
        AccessDeniedHandler forbidden = (request, response, _) -> Problems.send(
                request, response, new ApiException(403, "forbidden", "This takes the administrator's key."));
        return http.csrf(AbstractHttpConfigurer::disable) // No cookies, so nothing to forge.
                .logout(AbstractHttpConfigurer::disable)
                .requestCache(AbstractHttpConfigurer::disable)
                .cors(AbstractHttpConfigurer::disable)
                .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                .headers(headers -> headers.contentSecurityPolicy(
                                policy -> policy.policyDirectives(CONTENT_SECURITY_POLICY))
                        .referrerPolicy(_ -> {}))
                .addFilterAt(cors.filter(), CorsFilter.class)
                .addFilterBefore(
                        (request, response, chain) -> {
                            if (!roles.api()
                                    && !((HttpServletRequest) request)
                                            .getServletPath()
                                            .startsWith("/actuator/")) {
                                throw new ApiException(
                                        404, "not-found", "This process is a worker. Call one with the api role.");
                            }
                            chain.doFilter(request, response);
                        },
                        CorsFilter.class)
                .oauth2ResourceServer(bearer -> bearer.bearerTokenResolver(Credentials::tokenIn)
                        .authenticationManagerResolver(_ -> credentials)
                        .authenticationEntryPoint(unauthorized))
                .exceptionHandling(failures ->
                        failures.authenticationEntryPoint(unauthorized).accessDeniedHandler(forbidden))
                .addFilterBefore(new RateLimit(limits.requestsPerMinute()), AuthorizationFilter.class)
                .addFilterAfter(new TransferLimit(limits.transfers()), AuthorizationFilter.class)
                .authorizeHttpRequests(routes -> {
                    // An event stream was authorised when it began.
                    routes.dispatcherTypeMatchers(DispatcherType.ASYNC).permitAll();
                    routes.requestMatchers("/actuator/health/**", "/api/v1/openapi.yaml")
                            .permitAll();
                    if (openMetrics) {
                        routes.requestMatchers("/actuator/prometheus").permitAll();
                    }
                    routes.requestMatchers("/actuator/**", "/api/v1/keys/**", "/api/v1/admin/**")
                            .hasAuthority(Credentials.ADMIN);
                    routes.requestMatchers(HttpMethod.OPTIONS, "/api/v1/uploads")
                            .permitAll();
                    routes.requestMatchers("/api/**").authenticated();
                    // What is left is the console's static files and the contract.
                    routes.anyRequest().permitAll();
                })
                .build();
    }

    @Override
    public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
        resolvers.add(new HandlerMethodArgumentResolver() {
            @Override
            public boolean supportsParameter(MethodParameter parameter) {
                return parameter.getParameterType() == Client.class;
            }

            @Override
            public Client resolveArgument(
                    MethodParameter parameter,
                    @Nullable ModelAndViewContainer container,
                    NativeWebRequest request,
                    @Nullable WebDataBinderFactory binders) {
                return Credentials.caller().orElseThrow();
            }
        });
    }
}
