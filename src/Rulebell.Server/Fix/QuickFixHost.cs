using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using QuickFix;
using QuickFix.Store;
using ApplVerID = QuickFix.Fields.ApplVerID;
using Tags = QuickFix.Fields.Tags;

namespace Rulebell.Server.Fix;

/// <summary>
/// Gives each connection a QuickFIX/n session, which checks what comes in and decides on heartbeats, resend requests, rejects and
/// logouts. Its acceptor is never started, since the server has its own sockets; and it stores nothing, since the journal does.
/// </summary>
internal sealed class QuickFixHost : IApplicationExt, IMessageFactory, IDisposable
{
    private readonly ConcurrentDictionary<SessionID, FixDialogue> dialogues = [];
    private readonly Lock gate = new();
    private readonly ThreadedSocketAcceptor acceptor;

    public QuickFixHost() =>
        acceptor = new ThreadedSocketAcceptor(this, new MemoryStoreFactory(), new SessionSettings(), (ILoggerFactory?)null, this);

    public Session Open(FixLogon logon, FixDialogue dialogue)
    {
        // QuickFIX/n keeps the sessions of a whole process in one table, so each gets a sub-id of its own. It is never sent.
        var id = new SessionID(logon.Version, logon.Target, Guid.NewGuid().ToString("N"), logon.Member, "");
        var settings = new SettingsDictionary();
        settings.SetString(SessionSettings.CONNECTION_TYPE, "acceptor");
        settings.SetString(SessionSettings.SOCKET_ACCEPT_HOST, "127.0.0.1");
        settings.SetLong(SessionSettings.SOCKET_ACCEPT_PORT, 0);
        settings.SetBool(SessionSettings.NON_STOP_SESSION, true);
        settings.SetBool(SessionSettings.USE_DATA_DICTIONARY, false);
        settings.SetBool(SessionSettings.PERSIST_MESSAGES, false);
        settings.SetBool(SessionSettings.CHECK_LATENCY, false);
        settings.SetBool(SessionSettings.RESETSEQUENCE_MESSAGE_REQUIRES_ORIGSENDINGTIME, false);
        dialogues[id] = dialogue;
        lock (gate)
            acceptor.AddSession(id, settings);
        return Session.LookupSession(id)!;
    }

    public void Close(Session session)
    {
        lock (gate)
            acceptor.RemoveSession(session.SessionID, terminateActiveSession: true);
        dialogues.TryRemove(session.SessionID, out _);
    }

    public void Dispose() => acceptor.Dispose();

    /// <summary>With no dictionary, the entries of a repeating group look like repeated tags. None of these groups is read.</summary>
    public void FromEarlyIntercept(Message message, SessionID sessionId) => message.RepeatedTags.RemoveAll(static field => field.Tag
        is Tags.PartyID or Tags.PartyIDSource or Tags.PartyRole or Tags.NoPartySubIDs or Tags.PartySubID or Tags.PartySubIDType
        or Tags.SecurityAltID or Tags.SecurityAltIDSource or Tags.AllocAccount or Tags.AllocQty or Tags.RefMsgType or Tags.MsgDirection);

    public void FromAdmin(Message message, SessionID sessionId) => dialogues[sessionId].OnSessionMessage(message);

    public void FromApp(Message message, SessionID sessionId) => dialogues[sessionId].OnRequest(message);

    public void ToAdmin(Message message, SessionID sessionId) => dialogues[sessionId].OnReply(message);

    public void ToApp(Message message, SessionID sessionId) => dialogues[sessionId].OnReply(message);

    public void OnCreate(SessionID sessionId)
    {
    }

    public void OnLogon(SessionID sessionId)
    {
    }

    public void OnLogout(SessionID sessionId)
    {
    }

    public ICollection<string> GetSupportedBeginStrings() => [FixSession.Fix42, FixSession.Fix44];

    public Message Create(string beginString, string msgType)
    {
        var message = new Message();
        message.Header.SetField(new QuickFix.Fields.MsgType(msgType));
        return message;
    }

    public Message Create(string beginString, ApplVerID applVerId, string msgType) => Create(beginString, msgType);

    public Group? Create(string beginString, string msgType, int groupCounterTag) => null;
}
