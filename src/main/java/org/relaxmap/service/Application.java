package org.relaxmap.service;

import org.springframework.boot.autoconfigure.SpringBootApplication;
// Problems answers every error, so Spring's error page is not wanted.
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;
import org.springframework.boot.webmvc.autoconfigure.error.ErrorMvcAutoConfiguration;

@SpringBootApplication(proxyBeanMethods = false, exclude = ErrorMvcAutoConfiguration.class)
@ConfigurationPropertiesScan
class Application {}
