package io.fleetgov.core.internal;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Marks an internal package that fleetgov's other modules may import. It promises nothing to any
 * other program. {@code ModuleRulesTest} refuses an import of a package that lacks it.
 */
@Target(ElementType.PACKAGE)
public @interface Exported {
  /** The folders of the only modules that may; by default all that may use this module. */
  String[] to() default {};
}
