package io.fleetgov.app.internal.web;

import java.util.Map;

/** Answers the requests for one path. */
public interface Route {
  Reply answer(Map<String, String> query);
}
