package io.fleetgov.app;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/** The ACLs that the manual lists. */
final class Acls {
  private static final Pattern ROW =
      Pattern.compile("\\| `(\\w+)` \\| (topic|group|transactional id) \\| (.+) \\| (.+) \\|");

  private Acls() {}

  static List<AclBinding> documented() throws IOException {
    List<AclBinding> acls = new ArrayList<>();
    for (var row :
        ROW.matcher(Files.readString(ServiceProcess.ROOT.resolve("docs/guides/operating.md")))
            .results()
            .toList()) {
      for (String name : row.group(3).replace("`", "").split(", ", -1)) {
        ResourcePattern resource =
            new ResourcePattern(
                ResourceType.fromString(row.group(2).replace(' ', '_')),
                name.replace("*", ""),
                name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL);
        for (String operation : row.group(4).split(", ", -1)) {
          AclOperation allowed = AclOperation.fromString(operation.replace("Configs", "_Configs"));
          acls.add(
              new AclBinding(
                  resource,
                  new AccessControlEntry(
                      "User:" + row.group(1), "*", allowed, AclPermissionType.ALLOW)));
        }
      }
    }
    return acls;
  }
}
