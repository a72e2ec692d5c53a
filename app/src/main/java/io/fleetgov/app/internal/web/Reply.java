package io.fleetgov.app.internal.web;

import com.fasterxml.jackson.databind.JsonNode;

/** An answer to a GET request. */
public record Reply(int status, String type, String body) {
  public static Reply text(int status, String line) {
    return new Reply(status, "text/plain", line + "\n");
  }

  public static Reply json(JsonNode json) {
    return new Reply(200, "application/json", json.toString());
  }
}
