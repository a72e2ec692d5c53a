package io.fleetgov.schemas.internal;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Input or usage that the user can mend. The message names the cause and stands on its own. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** For a file that the user named and that cannot be used, with a verb such as "read". */
  public static BadInputException cannot(String verb, Path file, IOException cause) {
    return cannot(verb, file.toString(), cause);
  }

  public static BadInputException cannot(String verb, String file, IOException cause) {
    String why = String.valueOf(cause.getMessage());
    if (cause instanceof NoSuchFileException) {
      why = "no such file or folder";
    } else if (cause instanceof AccessDeniedException) {
      why = "permission denied";
    } else if (cause instanceof FileAlreadyExistsException existing) {
      why = existing.getFile() + " is a file, not a folder";
    } else if (cause instanceof FileSystemException refused && refused.getReason() != null) {
      why = refused.getReason();
    }
    return new BadInputException(file + ": cannot " + verb + " it: " + why, cause);
  }
}
