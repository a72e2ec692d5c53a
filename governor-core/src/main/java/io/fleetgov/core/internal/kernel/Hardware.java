package io.fleetgov.core.internal.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** What this JVM can do for a kernel. */
public final class Hardware {
  /** Without the instruction, {@link Math#fma} works in BigDecimal, a thousand times slower. */
  public static final boolean HAS_FMA = hasFma();

  /** A class that names the module's types cannot even be loaded without it. */
  public static final boolean HAS_VECTOR_MODULE = hasModule("jdk.incubator.vector");

  private Hardware() {}

  private static boolean hasModule(String name) {
    return ModuleLayer.boot().findModule(name).isPresent();
  }

  private static boolean hasFma() {
    try {
      HotSpotDiagnosticMXBean vm =
          hasModule("jdk.management")
              ? ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
              : null;
      return vm == null || Boolean.parseBoolean(vm.getVMOption("UseFMA").getValue());
    } catch (IllegalArgumentException noSuchOption) {
      // A JVM that cannot be asked is taken to run on a processor of the last ten years.
      return true;
    }
  }
}
