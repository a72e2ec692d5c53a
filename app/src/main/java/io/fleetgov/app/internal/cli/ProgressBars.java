package io.fleetgov.app.internal.cli;

import io.fleetgov.logs.internal.table.Progress;
import java.io.PrintWriter;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Shows a bar for each long pass over a file. */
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
    long startNs = System.nanoTime();
    return new Pass() {
      private @Nullable ProgressBar bar;

      @Override
      public void reach(long doneBytes) {
        Duration elapsed = Duration.ofNanos(System.nanoTime() - startNs);
        if (bar != null) {
          bar.stepTo(doneBytes);
        } else if (elapsed.compareTo(quiet) > 0) {
          bar = builder(task).setInitialMax(totalBytes).startsFrom(doneBytes, elapsed).build();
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
        .setUnit(" MB", 1_000_000)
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
