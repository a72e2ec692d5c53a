package io.fleetgov.logs.internal.mdf;

import java.util.List;

/**
 * The head of one of the linked blocks that an MDF file is made of.
 *
 * @param kind two letters, such as "CN"
 * @param links the positions of other blocks, of which 0 is none
 * @param start where its data begin, and {@code size} how many bytes they claim
 */
record Block(long position, String kind, List<Long> links, long start, long size) {
  /** 0 also for a link that the block does not have. */
  long link(int index) {
    return index < links.size() ? links.get(index) : 0;
  }
}
