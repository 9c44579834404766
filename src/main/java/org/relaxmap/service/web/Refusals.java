package org.relaxmap.service.web;

import jakarta.servlet.ServletException;
import java.sql.SQLException;
import java.time.Duration;
import org.apache.coyote.BadRequestException;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.service.platform.Outages;
import org.relaxmap.service.platform.StorageFullException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.context.request.async.AsyncRequestNotUsableException;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;

/** Decides what a client is told of a failure. */
final class Refusals {
    private static final Logger LOG = LoggerFactory.getLogger(Refusals.class);

    private Refusals() {}

    static ApiException of(Throwable failure) {
        return switch (failure) {
            case ApiException e -> e;
            case ServletException e when e.getCause() != null -> of(e.getCause());
            case BadInputException e -> new ApiException(422, "bad-input", String.valueOf(e.getMessage()));
            case MethodArgumentTypeMismatchException e ->
                e.getParameter().hasParameterAnnotation(PathVariable.class)
                        ? ofStatus(404)
                        : ApiException.badRequest("The value of '" + e.getName() + "' is not valid.");
            case HttpMessageNotReadableException _ -> ApiException.badRequest("The body is not what this route takes.");
            case ErrorResponse e
            when e.getStatusCode().value() == 400 ->
                ApiException.badRequest(String.valueOf(e.getBody().getDetail()));
            case ErrorResponse e
            when e.getStatusCode().is4xxClientError() ->
                ofStatus(e.getStatusCode().value());
            case InvalidParameterException _ -> ofStatus(400);
            default -> unforeseen(failure);
        };
    }

    private static ApiException unforeseen(Throwable failure) {
        if (StorageFullException.isBehind(failure) || isDatabaseFull(failure)) {
            LOG.error("A request was refused because a disk is full");
            return new ApiException(
                    507, "storage-full", "The server has no room for this. Try again later.", Duration.ofMinutes(1));
        }
        if (Outages.isStorageRefusal(failure)) {
            LOG.error("The storage refused a request's file: {}", failure.toString());
            return new ApiException(
                    500,
                    "storage-refused",
                    "The server's storage refuses to read or write this. Trying again will not help: tell the operator.");
        }
        if (Outages.isDatabaseOutage(failure)
                || Outages.isStorageOutage(failure)
                || failure instanceof AuthenticationServiceException) {
            LOG.warn(
                    "A request was refused during an outage: {}",
                    NestedExceptionUtils.getMostSpecificCause(failure).toString());
            return new ApiException(
                    503,
                    "unavailable",
                    "The server cannot reach its database, storage or identity provider. Try again shortly.",
                    Duration.ofSeconds(5));
        }
        if (failure instanceof BadRequestException || failure instanceof AsyncRequestNotUsableException) {
            return ApiException.badRequest("The connection broke off before the request was complete.");
        }
        LOG.error("A request failed", failure);
        return ofStatus(500);
    }

    private static boolean isDatabaseFull(Throwable failure) {
        return NestedExceptionUtils.getMostSpecificCause(failure) instanceof SQLException e
                && "53100".equals(e.getSQLState());
    }

    static ApiException ofStatus(int status) {
        return switch (status) {
            case 404 -> ApiException.notFound("route or resource");
            case 405 -> new ApiException(status, "method-not-allowed", "This route does not take that method.");
            case 406 ->
                new ApiException(status, "not-acceptable", "This route cannot answer in a type that Accept names.");
            case 408 ->
                new ApiException(
                        status,
                        "too-slow",
                        "The body stopped or came too slowly. On a poor network, use a resumable upload.");
            case 415 ->
                new ApiException(
                        status,
                        "unsupported-media-type",
                        "This route does not take that Content-Type. /openapi.yaml says what it takes.");
            default ->
                status < 500
                        ? new ApiException(status, "bad-request", "The request is not well-formed HTTP for this API.")
                        : new ApiException(status, "internal-error", "The server failed. Its log says why.");
        };
    }
}
