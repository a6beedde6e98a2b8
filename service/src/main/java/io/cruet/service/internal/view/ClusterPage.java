package io.cruet.service.internal.view;

import static io.cruet.service.internal.view.Html.attribute;
import static io.cruet.service.internal.view.Html.tag;

import io.cruet.client.internal.MembershipSource;
import io.cruet.store.internal.zk.NodeInfo;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Renders the page that lists the memory servers, the workers and the masters. */
public final class ClusterPage {
  private ClusterPage() {}

  public static Html of(MembershipSource.Membership membership) {
    return Html.of(
        tag(
            "h1",
            "Cluster",
            membership.embedded()
                ? tag("small", " · there is none, and this process does it all")
                : Html.NONE),
        PageComponents.live(
            "staff",
            tag(
                "div.tiles",
                PageComponents.tile(
                    "of memory in use",
                    NumberFormats.bytes(sum(membership.servers(), NodeInfo::usedBytes))),
                PageComponents.tile(
                    "lent in all", NumberFormats.bytes(sum(membership.servers(), NodeInfo::bytes))),
                PageComponents.tile("workers", NumberFormats.whole(membership.workers().size())),
                PageComponents.tile(
                    "threads", NumberFormats.whole(sum(membership.workers(), NodeInfo::threads)))),
            PageComponents.card(
                "Memory servers",
                membership.servers().isEmpty()
                    ? PageComponents.problem(
                        "There is no memory server, so no graph can be held. Start one with 'cruet"
                            + " store-server'.")
                    : PageComponents.table(
                        List.of("Address", "Host", "Memory", "Offers"),
                        membership.servers().stream()
                            .map(
                                server ->
                                    List.of(
                                        server.name(),
                                        server.info().host(),
                                        fill(server.info()),
                                        transports(server.info()))))),
            PageComponents.card(
                "Workers",
                membership.workers().isEmpty()
                    ? PageComponents.empty(
                        "There are no workers. Queries need none; for jobs, start one with 'cruet"
                            + " worker'.")
                    : PageComponents.table(
                        List.of("Name", "Host", "Threads", "Cache", "Has used"),
                        membership.workers().stream()
                            .map(
                                worker ->
                                    List.of(
                                        worker.name(),
                                        worker.info().host(),
                                        worker.info().threads(),
                                        membership.embedded() ? "needs none" : fill(worker.info()),
                                        transports(worker.info()))))),
            membership.embedded()
                ? Html.NONE
                : PageComponents.card("Masters", masters(membership.masters()))));
  }

  private static long sum(List<MembershipSource.Member> members, ToLongFunction<NodeInfo> figure) {
    return members.stream().map(MembershipSource.Member::info).mapToLong(figure).sum();
  }

  private static Html fill(NodeInfo info) {
    return Html.of(
        tag("progress", attribute("max", info.bytes()), attribute("value", info.usedBytes())),
        NumberFormats.bytes(info.usedBytes()) + " of " + NumberFormats.bytes(info.bytes()));
  }

  private static Html transports(NodeInfo info) {
    return info.transports().isEmpty()
        ? tag("small", "no transport yet")
        : Html.of(info.transports().stream().map(name -> tag("span.state", name)));
  }

  private static Html masters(List<String> hosts) {
    return hosts.isEmpty()
        ? PageComponents.empty(
            "There is no master. Queries need none; for jobs, start one with 'cruet master'.")
        : PageComponents.table(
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
