using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Server;

/// <summary>
/// Each test has a subscription that publishes every 100 ms, keeps alive after 3 intervals and expires after 20.
/// </summary>
public sealed class SubscriptionTests : IDisposable
{
    private static readonly SubscriptionParameters Usual = new(new(100, 20, 3), 0);

    private readonly OfflineSession session =
        new(new() { MaxSubscriptionsPerSession = 3, MaxMonitoredItemsPerSession = 4, MaxQueuedValuesPerSession = 120 });
    private readonly uint id;

    public SubscriptionTests() => id = session.Call(new CreateSubscriptionRequest(Usual, true, 0)).SubscriptionId;

    [Fact]
    public void A_keep_alive_comes_after_the_first_interval_and_then_at_its_count_and_uses_no_number()
    {
        session.Publish(10);

        int[] answered = [.. Enumerable.Range(0, 7).Select(_ => AnswersAfter(100))];
        Monitor();
        session.Wait(400);

        Assert.Equal([1, 1, 1, 2, 2, 2, 3], answered);
        Assert.Equal(
            [(1u, 0), (1u, 0), (1u, 0), (1u, 1), (2u, 0)], Messages().Select(m => (m.SequenceNumber, m.NotificationData.Length)));
    }

    [Fact]
    public void The_current_value_comes_first_and_then_only_changes()
    {
        Monitor();

        Play(0, 1, 1, 2);

        Assert.Equal([0, 1, 2], Numbers());
    }

    [Theory]
    [InlineData(100, new double[] { 0, 1, 2, 3, 5 })]
    [InlineData(1, new double[] { 5 })]
    public void Steps_between_two_samples_reach_an_item_with_a_queue_but_none_from_before_its_time(uint queueSize, double[] expected)
    {
        Step(-1, 0);
        Monitor(queueSize: queueSize);

        Step(1, 2, 3);
        session.Set(4);
        session.Set(5);

        Assert.Equal(expected, Numbers().Cast<double>());

        void Step(params double[] temperatures) =>
            Array.ForEach(temperatures, temperature => session.Space.Publish([(session.Temperature, new(temperature))], isStep: true));
    }

    [Fact]
    public void A_late_request_is_answered_at_once()
    {
        Monitor();
        session.Wait(500);

        session.Publish();

        Assert.Single(session.Published);
    }

    [Fact]
    public void Nothing_flows_until_publishing_is_switched_on()
    {
        session.Call(new SetPublishingModeRequest(false, [id]));
        Monitor();
        Play(1);
        Assert.Empty(Numbers());

        var results = session.Call(new SetPublishingModeRequest(true, [id, 0])).Results;

        Assert.Equal([StatusCode.Good, StatusCode.BadSubscriptionIdInvalid], results);
        Assert.Equal([0, 1], Numbers());
    }

    [Fact]
    public void A_message_can_be_had_again_until_it_is_acknowledged()
    {
        Monitor();
        session.Publish();
        session.Wait(100);
        var first = (PublishResponse)session.Published.Dequeue();
        Assert.Equal([1u], first.AvailableSequenceNumbers);
        Assert.Equal(first.NotificationMessage, session.Call(new RepublishRequest(id, 1)).NotificationMessage);

        session.Publish(received: [new(id, 1), new(id, 9), new(0, 1)]);
        session.Wait(300);

        Assert.Equal(
            [StatusCode.Good, StatusCode.BadSequenceNumberUnknown, StatusCode.BadSubscriptionIdInvalid],
            ((PublishResponse)session.Published.Dequeue()).Results);
        Refused(StatusCode.BadMessageNotAvailable, () => session.Call(new RepublishRequest(id, 1)));
    }

    [Fact]
    public void A_client_that_never_acknowledges_is_kept_only_the_latest_messages()
    {
        Monitor();
        for (var i = 1; i <= 50; i++)
        {
            session.Publish();
            Play(i, i);
        }

        Assert.Equal(
            Enumerable.Range(19, 32).Select(i => (uint)i), ((PublishResponse)session.Published.Last()).AvailableSequenceNumbers);
    }

    [Fact]
    public void Without_requests_a_subscription_expires_and_says_so()
    {
        session.Wait(1900);
        session.Call(new ModifySubscriptionRequest(id, Usual, 0));
        session.Wait(2000);

        session.Publish(2);

        var farewell =
            Structures.Unwrap(((PublishResponse)session.Published.Dequeue()).NotificationMessage.NotificationData.Single());
        Assert.Equal(new StatusChangeNotification(StatusCode.BadTimeout, default), farewell);
        Assert.Equal([StatusCode.BadNoSubscription], Faults());
    }

    [Fact]
    public void Waiting_requests_are_bounded_and_end_with_their_timeout_or_the_last_subscription()
    {
        session.Publish(33, timeoutHint: 20);
        Assert.Equal([StatusCode.BadTooManyPublishRequests], Faults());
        session.Wait(50);
        Assert.Equal(Enumerable.Repeat(StatusCode.BadTimeout, 32), Faults());

        session.Publish(2);
        session.Call(new DeleteSubscriptionsRequest([id]));

        Assert.Equal([StatusCode.BadNoSubscription, StatusCode.BadNoSubscription], Faults());
    }

    [Theory]
    [InlineData(0, 0, 0, 50, 3, 1)]
    [InlineData(double.NaN, 5, 10, 50, 30, 10)]
    [InlineData(120, 100, 10, 150, 100, 10)]
    [InlineData(1e300, uint.MaxValue, uint.MaxValue, 3_600_000, 3, 1)]
    public void Timing_is_revised_to_what_can_be_kept(
        double interval, uint life, uint keepAlive, double granted, uint grantedLife, uint grantedKeepAlive) =>
        Assert.Equal(
            new(granted, grantedLife, grantedKeepAlive),
            session.Call(new ModifySubscriptionRequest(id, new(new(interval, life, keepAlive), 0), 0)).Revised);

    [Fact]
    public void More_changes_than_a_message_may_hold_follow_without_waiting()
    {
        session.Call(new ModifySubscriptionRequest(id, Usual with { MaxNotificationsPerPublish = 2 }, 0));
        Monitor();
        Play(1, 2, 3, 4);

        session.Publish(3);

        Assert.Equal(
            [true, true, false], session.Published.Cast<PublishResponse>().Select(response => response.MoreNotifications));
    }

    [Fact]
    public void The_higher_priority_goes_first_and_equals_take_turns()
    {
        var equal = session.Call(new CreateSubscriptionRequest(Usual, true, 0)).SubscriptionId;
        var urgent = session.Call(new CreateSubscriptionRequest(Usual, true, 9)).SubscriptionId;
        session.Wait(100);
        session.Publish(2);
        session.Wait(300);

        session.Publish(2);

        Assert.Equal(
            [urgent, id, urgent, equal], session.Published.Cast<PublishResponse>().Select(response => response.SubscriptionId));
    }

    [Theory]
    [InlineData("Absolute", 10)]
    [InlineData("Percent", 2)]
    public void A_deadband_is_measured_from_the_last_report_and_never_hides_a_failure(string type, double band)
    {
        Monitor(new DataChangeFilter(DataChangeTrigger.StatusValue, Enum.Parse<DeadbandType>(type), band));

        Play(6, 10, 11, 20, 0.5);
        session.Set(0.5, StatusCode.BadSensorFailure);
        session.Wait(50);

        Assert.Equal([0, 11, 0.5, null], Numbers());
    }

    [Theory]
    [InlineData("Status", 1)]
    [InlineData("StatusValue", 2)]
    [InlineData("StatusValueTimestamp", 3)]
    public void The_trigger_says_what_is_a_change(string trigger, int reports)
    {
        Monitor(new DataChangeFilter(Enum.Parse<DataChangeTrigger>(trigger), DeadbandType.None, 0));

        Play(1, 1);

        Assert.Equal(reports, Numbers().Length);
    }

    [Theory]
    [InlineData(true, 2, 0)]
    [InlineData(false, 0, 1)]
    public void A_full_queue_keeps_the_newest_value_and_flags_the_gap(bool discardOldest, double first, int flagged)
    {
        Monitor(queueSize: 2, discardOldest: discardOldest);

        Play(1, 2, 3);

        var values = Values();
        Assert.Equal([first, 3], values.Select(value => value.Value.ToNumber()));
        Assert.Equal((0x480u, 0u), ((uint)values[flagged].Status, (uint)values[1 - flagged].Status));
    }

    [Fact]
    public void An_item_samples_unseen_or_rests_as_its_mode_says_and_can_be_changed_and_deleted()
    {
        var item = Monitor().MonitoredItemId;
        SetMode(MonitoringMode.Sampling);
        Play(1);
        Assert.Empty(Numbers());
        SetMode(MonitoringMode.Reporting);
        Assert.Equal([0, 1], Numbers());

        SetMode(MonitoringMode.Disabled);
        Play(2, 3);
        SetMode(MonitoringMode.Reporting);
        Assert.Equal([3], Numbers());

        var change =
            new ModifyMonitoredItemsRequest(id, TimestampsToReturn.Both, [new(item, new(1, -1, ExtensionObject.Null, 0, true))]);
        Assert.Equal(new(StatusCode.Good, 100, 1, ExtensionObject.Null), session.Call(change).Results[0]);
        Assert.Equal(
            [StatusCode.Good, StatusCode.BadMonitoredItemIdInvalid],
            session.Call(new DeleteMonitoredItemsRequest(id, [item, item])).Results);

        void SetMode(MonitoringMode mode) => session.Call(new SetMonitoringModeRequest(id, mode, [item]));
    }

    [Fact]
    public void A_wrong_item_or_filter_fails_alone()
    {
        var percent = Structures.Wrap(new DataChangeFilter(DataChangeTrigger.StatusValue, DeadbandType.Percent, 1));
        var temperature = session.Temperature.Id;

        var results = Create(
            Item(new(2, "Absent"), ExtensionObject.Null),
            Item(session.Count.Id, percent),
            Item(session.Health.Id, percent),
            Item(temperature, new(new(0, 727), [0])),
            Item(temperature, percent with { Body = [1] }),
            Item(temperature, percent));

        Assert.Equal(
            [
                "BadNodeIdUnknown", "BadDeadbandFilterInvalid", "BadFilterNotAllowed", "BadMonitoredItemFilterUnsupported",
                "BadMonitoredItemFilterUnsupported", "Good",
            ],
            results.Select(result => result.StatusCode.Name));
    }

    [Fact]
    public void Subscriptions_items_and_queues_are_limited_for_the_session()
    {
        var results = Create([.. Enumerable.Repeat(Item(session.Temperature.Id, ExtensionObject.Null), 5)]);
        session.Call(new CreateSubscriptionRequest(Usual, true, 0));
        session.Call(new CreateSubscriptionRequest(Usual, true, 0));

        Assert.Equal([100u, 22, 1, 1, 0], results.Select(result => result.RevisedQueueSize));
        Assert.Equal(StatusCode.BadTooManyMonitoredItems, results[4].StatusCode);
        Refused(StatusCode.BadTooManySubscriptions, () => session.Call(new CreateSubscriptionRequest(Usual, true, 0)));
    }

    public void Dispose() => session.Dispose();

    private static MonitoredItemCreateRequest Item(
        NodeId node, ExtensionObject filter, uint queueSize = 100, bool discardOldest = true) =>
        new(new(node), MonitoringMode.Reporting, new(1, 0, filter, queueSize, discardOldest));

    private MonitoredItemCreateResult[] Create(params MonitoredItemCreateRequest[] items) =>
        session.Call(new CreateMonitoredItemsRequest(id, TimestampsToReturn.Both, items)).Results;

    private MonitoredItemCreateResult Monitor(DataChangeFilter? filter = null, uint queueSize = 100, bool discardOldest = true)
    {
        var wrapped = filter is null ? ExtensionObject.Null : Structures.Wrap(filter);
        return Create(Item(session.Temperature.Id, wrapped, queueSize, discardOldest))[0];
    }

    /// <summary>Shows each temperature for one sample.</summary>
    private void Play(params double[] temperatures)
    {
        foreach (var temperature in temperatures)
        {
            session.Set(temperature);
            session.Wait(50);
        }
    }

    private int AnswersAfter(int milliseconds)
    {
        session.Wait(milliseconds);
        return session.Published.Count;
    }

    private T[] Take<T>()
    {
        T[] answers = [.. session.Published.Cast<T>()];
        session.Published.Clear();
        return answers;
    }

    private IEnumerable<StatusCode> Faults() => Take<ServiceFault>().Select(fault => fault.Status);

    private IEnumerable<NotificationMessage> Messages() =>
        Take<PublishResponse>().Select(response => response.NotificationMessage);

    /// <summary>What one more Publish request and one more interval bring.</summary>
    private DataValue[] Values()
    {
        session.Publish();
        session.Wait(100);
        return [.. Messages()
            .SelectMany(message => message.NotificationData)
            .SelectMany(data => ((DataChangeNotification)Structures.Unwrap(data)!).MonitoredItems, (_, item) => item.Value)];
    }

    private double?[] Numbers() => [.. Values().Select(value => value.Value.ToNumber())];
}
