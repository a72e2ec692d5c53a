package io.fleetgov.app.internal.cli;

import io.fleetgov.logs.internal.table.Progress;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Shows a bar for each long pass over a file, and for other long work. */
final class ProgressBars implements Progress {
  /** Set by the launcher, since Java cannot tell whether standard error is a terminal. */
  private static final boolean TERMINAL = Boolean.getBoolean("fleetgov.terminal");

  private static final int WIDTH = 79;

  private final PrintWriter err;

  private final Duration quiet;

  /** The library draws its last line twice. */
  private String shown = "";

  /** A pass that is over within {@code quiet} shows none. */
  ProgressBars(PrintWriter err, Duration quiet) {
    this.err = err;
    this.quiet = quiet;
  }

  @Override
  public Pass begin(String task, long totalBytes) {
    return begin(task, totalBytes, builder -> builder.setUnit(" MB", 1_000_000));
  }

  /** Runs some work that tells, from any thread, the share of it that is done. */
  <T> T during(String task, Function<DoubleConsumer, T> work) {
    try (Pass pass = begin(task, 100, builder -> builder)) {
      return work.apply(
          share -> {
            synchronized (pass) {
              pass.reach(Math.round(100 * Math.min(1, share)));
            }
          });
    }
  }

  private Pass begin(String task, long total, UnaryOperator<ProgressBarBuilder> inUnits) {
    long startNs = System.nanoTime();
    return new Pass() {
      private @Nullable ProgressBar bar;

      @Override
      public void reach(long done) {
        Duration elapsed = Duration.ofNanos(System.nanoTime() - startNs);
        if (bar != null) {
          bar.stepTo(done);
        } else if (elapsed.compareTo(quiet) > 0) {
          bar = inUnits.apply(builder(task)).setInitialMax(total).startsFrom(done, elapsed).build();
        }
      }

      @Override
      public void close() {
        if (bar != null) {
          bar.close();
          bar = null;
          err.print(TERMINAL ? "\n" : "");
          err.flush();
        }
      }
    };
  }

  /** A terminal has one line drawn over, and a log file a line now and then. */
  private ProgressBarBuilder builder(String task) {
    return new ProgressBarBuilder()
        .setTaskName(task)
        .setStyle(ProgressBarStyle.ASCII)
        .setUpdateIntervalMillis(TERMINAL ? 200 : 10_000)
        .setConsumer(new DelegatingProgressBarConsumer(this::show, WIDTH));
  }

  private void show(String line) {
    if (!line.equals(shown)) {
      shown = line;
      err.print(TERMINAL ? "\r" + line : line + "\n");
      err.flush();
    }
  }
}
