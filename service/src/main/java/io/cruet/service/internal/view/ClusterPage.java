package io.cruet.service.internal.view;

import static io.cruet.service.internal.view.Html.attribute;
import static io.cruet.service.internal.view.Html.tag;

import io.cruet.client.internal.Staffed;
import io.cruet.store.internal.zk.Badge;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** The memory servers, the workers and the masters. */
public final class ClusterPage {
  private ClusterPage() {}

  public static Html of(Staffed.Staff staff) {
    return Html.of(
        tag(
            "h1",
            "Cluster",
            staff.embedded()
                ? tag("small", " · there is none, and this process does it all")
                : Html.NONE),
        Parts.live(
            "staff",
            tag(
                "div.tiles",
                Parts.tile(
                    "of memory in use", Amounts.bytes(sum(staff.servers(), Badge::usedBytes))),
                Parts.tile("lent in all", Amounts.bytes(sum(staff.servers(), Badge::bytes))),
                Parts.tile("workers", Amounts.whole(staff.workers().size())),
                Parts.tile("threads", Amounts.whole(sum(staff.workers(), Badge::threads)))),
            Parts.card(
                "Memory servers",
                staff.servers().isEmpty()
                    ? Parts.problem(
                        "There is no memory server, so no graph can be held. Start one with 'cruet"
                            + " store-server'.")
                    : Parts.table(
                        List.of("Address", "Host", "Memory", "Offers"),
                        staff.servers().stream()
                            .map(
                                server ->
                                    List.of(
                                        server.name(),
                                        server.badge().host(),
                                        fill(server.badge()),
                                        transports(server.badge()))))),
            Parts.card(
                "Workers",
                staff.workers().isEmpty()
                    ? Parts.empty(
                        "There are no workers. Queries need none; for jobs, start one with 'cruet"
                            + " worker'.")
                    : Parts.table(
                        List.of("Name", "Host", "Threads", "Cache", "Has used"),
                        staff.workers().stream()
                            .map(
                                worker ->
                                    List.of(
                                        worker.name(),
                                        worker.badge().host(),
                                        worker.badge().threads(),
                                        staff.embedded() ? "needs none" : fill(worker.badge()),
                                        transports(worker.badge()))))),
            staff.embedded() ? Html.NONE : Parts.card("Masters", masters(staff.masters()))));
  }

  private static long sum(List<Staffed.Member> members, ToLongFunction<Badge> figure) {
    return members.stream().map(Staffed.Member::badge).mapToLong(figure).sum();
  }

  private static Html fill(Badge badge) {
    return Html.of(
        tag("progress", attribute("max", badge.bytes()), attribute("value", badge.usedBytes())),
        Amounts.bytes(badge.usedBytes()) + " of " + Amounts.bytes(badge.bytes()));
  }

  private static Html transports(Badge badge) {
    return badge.transports().isEmpty()
        ? tag("small", "no transport yet")
        : Html.of(badge.transports().stream().map(name -> tag("span.state", name)));
  }

  private static Html masters(List<String> hosts) {
    return hosts.isEmpty()
        ? Parts.empty(
            "There is no master. Queries need none; for jobs, start one with 'cruet master'.")
        : Parts.table(
            List.of("Host", "Role"),
            IntStream.range(0, hosts.size())
                .mapToObj(
                    i ->
                        List.of(
                            hosts.get(i),
                            i == 0
                                ? tag("span.state.done", "leads")
                                : tag("span.state", "stands by"))));
  }
}
