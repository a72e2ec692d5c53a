package io.fleetgov.app.internal.cli;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The heading under which the help and the manual list a class's flags. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@interface FlagGroup {
  String value();
}
